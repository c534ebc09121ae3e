% Two named members of a key's concept are one element if they share a target of each of its properties.

#defined named_individual/1.  % named_individual(A): A is not anonymous
#defined key/2.               % key(K, C): the key K is for the concept C
#defined key_role/2.          % key_role(K, R)
#defined key_property/2.      % key_property(K, P)

% Define
named(X) :- key(_, _), named_individual(A), denotes(A, X).
rivals(K, X, Y) :- key(K, C), named(X), member(C, X), named(Y), member(C, Y), X < Y.

share(K, R, X, Y) :- rivals(K, X, Y), key_role(K, R), pair(R, X, Z), pair(R, Y, Z), named(Z).
share(K, P, X, Y) :- rivals(K, X, Y), key_property(K, P), value(P, X, V), value(P, Y, V).

% Test
:- rivals(K, X, Y), share(K, R, X, Y) : key_role(K, R); share(K, P, X, Y) : key_property(K, P).
