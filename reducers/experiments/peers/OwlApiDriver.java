import java.io.*;
import java.nio.charset.StandardCharsets;
import java.util.*;
import java.util.concurrent.*;
import java.util.regex.*;
import org.semanticweb.owlapi.apibinding.OWLManager;
import org.semanticweb.owlapi.functional.parser.OWLFunctionalSyntaxOWLParser;
import org.semanticweb.owlapi.io.FileDocumentSource;
import org.semanticweb.owlapi.model.*;
import org.semanticweb.owlapi.reasoner.*;

/**
 * Asks an OWL API reasoner about a file in functional syntax.
 *
 * <p>Usage: OwlApiDriver hermit|openllet|jfact|elk [KIND FILE [CLASS-IRI|GOAL-FILE]]. KIND is consistency,
 * satisfiability, entailment, classification or realization. Without it, requests are read from the input.
 */
public final class OwlApiDriver {
    private static final Pattern ADMISSION = Pattern.compile("(?im)^.*(incomplete|unsupported|ignoring).*$");
    private static final ByteArrayOutputStream LOG = new ByteArrayOutputStream();
    private static final OWLOntologyManager MANAGER;

    static {
        // Reasoners say only in their log that they left something out. It must be caught before it is opened.
        PrintStream log = new PrintStream(LOG, true);
        System.setOut(log);
        System.setErr(log);
        MANAGER = OWLManager.createOWLOntologyManager();
    }

    private final StringBuilder facts = new StringBuilder();
    private volatile OWLReasoner reasoner;

    public static void main(String[] args) throws Exception {
        PrintStream out = new PrintStream(new FileOutputStream(FileDescriptor.out), false, "UTF-8");
        ExecutorService thread = Executors.newSingleThreadExecutor(job -> new Thread(null, job, "task", 1L << 29));
        if (args.length > 1) {
            String argument = args.length > 3 ? args[3] : "";
            out.print(thread.submit(() -> new OwlApiDriver().reply(args[0], args[1], args[2], argument)).get());
        } else {
            serve(args[0], thread, out);
        }
        out.flush();
        Runtime.getRuntime().halt(0);
    }

    private static void serve(String name, ExecutorService thread, PrintStream out) throws Exception {
        BufferedReader in = new BufferedReader(new InputStreamReader(System.in, StandardCharsets.UTF_8));
        new OwlApiDriver().create(name, MANAGER.createOntology()).isConsistent();
        out.print("ready\n");
        out.flush();
        for (String line; (line = in.readLine()) != null; out.flush()) {
            String[] request = line.split("\t", -1);
            OwlApiDriver driver = new OwlApiDriver();
            Future<String> reply = thread.submit(() -> driver.reply(name, request[0], request[1], request[2]));
            try {
                out.print(reply.get(Long.parseLong(request[3]), TimeUnit.MILLISECONDS) + "end\n");
            } catch (TimeoutException late) {
                boolean stopped = driver.stop(reply);
                out.print(status("timeout", "") + (stopped ? "end\n" : "quit\n"));
                if (!stopped) return;
            }
        }
    }

    private boolean stop(Future<String> reply) {
        try {
            reasoner.interrupt();
            reply.get(500, TimeUnit.MILLISECONDS);
            return true;
        } catch (Exception stillRunning) {
            return false;
        }
    }

    private String reply(String name, String kind, String file, String argument) {
        LOG.reset();
        try {
            OWLOntology ontology = read(file);
            reasoner = create(name, ontology);
            boolean answer = answer(ontology, kind, argument);
            Matcher admission = ADMISSION.matcher(LOG.toString());
            if (admission.find()) return status("incomplete", admission.group());
            return facts + status(answer ? "yes" : "no", "");
        } catch (OutOfMemoryError error) {
            return status("memory", "");
        } catch (Throwable error) {
            boolean refused = error.getClass().getSimpleName().contains("Unsupported");
            return status(refused ? "unsupported" : "error", error.toString());
        } finally {
            try {
                if (reasoner != null) reasoner.dispose();
            } catch (RuntimeException alreadyBroken) {
                // The reply stands.
            }
            MANAGER.clearOntologies();
        }
    }

    private boolean answer(OWLOntology ontology, String kind, String argument) throws Exception {
        if (!reasoner.isConsistent()) return kind.equals("entailment");
        OWLDataFactory terms = MANAGER.getOWLDataFactory();
        switch (kind) {
            case "consistency":
                return true;
            case "satisfiability":
                return reasoner.isSatisfiable(terms.getOWLClass(IRI.create(argument)));
            case "entailment":
                return reasoner.isEntailed(new HashSet<OWLAxiom>(read(argument).getLogicalAxioms()));
            case "classification":
                reasoner.precomputeInferences(InferenceType.CLASS_HIERARCHY);
                Node<OWLClass> empty = reasoner.getUnsatisfiableClasses();
                facts(terms.getOWLThing(), reasoner.getTopClassNode());
                for (OWLClass named : ontology.getClassesInSignature()) {
                    if (empty.contains(named)) {
                        facts(named, List.of(terms.getOWLNothing()));
                    } else {
                        facts(named, reasoner.getEquivalentClasses(named));
                        facts(named, reasoner.getSuperClasses(named, true).getFlattened());
                    }
                }
                return true;
            case "realization":
                reasoner.precomputeInferences(InferenceType.CLASS_HIERARCHY, InferenceType.CLASS_ASSERTIONS);
                for (OWLNamedIndividual named : ontology.getIndividualsInSignature()) {
                    facts(named, reasoner.getTypes(named, false).getFlattened());
                }
                return true;
            default:
                throw new IllegalArgumentException("no such task: " + kind);
        }
    }

    private void facts(OWLEntity subject, Iterable<OWLClass> classes) {
        for (OWLClass named : classes) facts.append("fact\t" + subject.getIRI() + "\t" + named.getIRI() + "\n");
    }

    private static String status(String status, String reason) {
        String line = reason.replaceAll("\\s+", " ");
        return "status\t" + status + "\t" + line.substring(0, Math.min(300, line.length())) + "\n";
    }

    private static OWLOntology read(String file) throws OWLOntologyCreationException {
        OWLOntology ontology = MANAGER.createOntology();
        new OWLFunctionalSyntaxOWLParser()
            .parse(new FileDocumentSource(new File(file)), ontology, new OWLOntologyLoaderConfiguration());
        return ontology;
    }

    private OWLReasoner create(String name, OWLOntology ontology) {
        switch (name) {
            case "hermit":
                // HermiT's factory would have it pass over datatypes that it does not know.
                return new org.semanticweb.HermiT.Reasoner(new org.semanticweb.HermiT.Configuration(), ontology);
            case "openllet":
                return openllet.owlapi.OpenlletReasonerFactory.getInstance().createReasoner(ontology);
            case "jfact":
                return new uk.ac.manchester.cs.jfact.JFactFactory().createReasoner(ontology);
            case "elk":
                return new org.semanticweb.elk.owlapi.ElkReasonerFactory().createReasoner(ontology);
            default:
                throw new IllegalArgumentException("no such reasoner: " + name);
        }
    }
}
