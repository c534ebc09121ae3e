"""An answer as text: one sentence, then the witness and what is reachable from it."""

from collections.abc import Iterable, Sequence

from reducers.explain.view import ModelView
from reducers.formats.expressions import render
from reducers.formats.names import Names
from reducers.logic.assumptions import Assumptions
from reducers.logic.questions import Entailment, Question, Satisfiability
from reducers.reasoning.results import Result, Verdict

_MOST_ELEMENTS, _MOST_NAMES = 25, 12


def counted(number: int, noun: str) -> str:
    return f"{number:,} {noun}{'' if number == 1 else 'es' if noun.endswith('s') else 's'}"


def listed(words: Iterable[str], most: int = _MOST_NAMES) -> str:
    every = list(words)
    return ", ".join(every[:most]) + (f" and {len(every) - most} more" if len(every) > most else "")


def statement(question: Question, holds: bool, names: Names) -> str:
    """What a yes, or a no, to the question says."""
    if isinstance(question, Satisfiability):
        return f"{render(question.concept, names)} {'can' if holds else 'cannot'} have a member"
    if not isinstance(question, Entailment):
        return f"the ontology is {'consistent' if holds else 'inconsistent'}"
    if len(question.axioms) == 1:
        return f"{render(question.axioms[0], names)} {'follows' if holds else 'does not follow'}"
    return f"the goal ({counted(len(question.axioms), 'axiom')}) {'follows' if holds else 'does not follow'}"


def under(assumptions: Assumptions, names: Names) -> str:
    """The semantics, as the end of a sentence; empty for that of OWL."""
    parts = ["a fixed domain"] if assumptions.fixed_domain else ["unique names"] * assumptions.unique_names
    if assumptions.closed:
        parts.append(f"{listed(map(names.display, assumptions.closed))} closed")
    return f", assuming {' and '.join(parts)}" if parts else ""


def headline(question: Question, assumptions: Assumptions, result: Result, names: Names) -> str:
    if result.verdict is Verdict.UNKNOWN:
        return f"Unknown: {result.reason}."
    if result.witness and result.witness.goal:
        question = Entailment([result.witness.goal])
    claim = statement(question, result.verdict is Verdict.YES, names)
    return f"{result.verdict.value.capitalize()}: {claim}{under(assumptions, names)}."


def evidence_lines(question: Question, result: Result) -> list[str]:
    lines = []
    if result.model is not None:
        kind = "countermodel" if isinstance(question, Entailment) else "model"
        fewest = ", the fewest possible" * result.minimal
        lines.append(
            f"Checked {kind} of {counted(result.model.size, 'element')}{fewest} (engine {result.engine}):"
        )
    elif result.refutations is not None:
        steps = counted(sum(len(refutation.steps) for refutation in result.refutations), "step")
        lines.append(f"A refutation of {steps} passed the checker (engine {result.engine}).")
    elif result.verdict is not Verdict.UNKNOWN:
        why = result.reason or "--certify asks for a checked refutation"
        lines.append(f"This rests on the engine {result.engine} alone: {why}.")
    elif result.searched_up_to and str(result.searched_up_to) not in result.reason:
        lines.append(f"No model has {counted(result.searched_up_to, 'element')} or fewer.")
    return lines


def second_opinion_line(result: Result) -> str:
    if result.second_opinion is None:
        return ""
    engine, status, reason = result.second_opinion
    said = {"agreed": "agreed", "timeout": "ran out of time"}.get(status, f"could not decide ({reason})")
    return f"Cross-check: {engine} {said}."


def model_lines(view: ModelView, witnesses: Sequence[int] = (), most: int = _MOST_ELEMENTS) -> list[str]:
    """The witnesses and what they reach. Without any, the whole model from its first element on."""
    display, lines = view.names.display, []
    shown = view.around(witnesses or range(view.model.size), most)
    for x, links in shown.items():
        specific, implied = view.classes(x)
        line = f"  {view.domain[x]}"
        if named := view.individuals(x):
            line += f" = {listed(map(display, named), 5)}"
        line += " (witness)" * (x in witnesses) + f": {listed(map(display, specific)) or 'in no named class'}"
        lines.append(line + (f" [also {listed(map(display, implied), 6)}]" if implied else ""))
        for role in dict.fromkeys(role for role, _ in links):
            lines.append(f"      {display(role)} → {listed(view.domain[y] for r, y in links if r is role)}")
        lines += [
            f"      {display(p)} = {render(value, view.names)}" for p, value in view.values(x)[:_MOST_NAMES]
        ]
    if rest := view.model.size - len(shown):
        lines.append(f"  … and {counted(rest, 'other element')}; --json lists every fact.")
    return lines
