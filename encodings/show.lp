% Shows a model under the ontology's own names.

#defined name/2.     % name(N, IRI)
#defined literal/2.  % literal(V, Text)

#show element/1.
#show is(Name, X) : denotes(A, X), name(A, Name).
#show in(Name, X) : class(C), member(C, X), name(C, Name).
#show has(Name, X, Y) : role(R), pair(R, X, Y), name(R, Name).
#show has(Name, X, Text) : value(P, X, V), name(P, Name), literal(V, Text).

% The same by numbers, for a caller that grounds this part too.
#program numbered.
#show (A, X) : denotes(A, X).
#show (C, X) : class(C), member(C, X).
#show (R, X, Y) : role(R), pair(R, X, Y).
#show (P, X, V) : value(P, X, V).
