% The domain, and the element that each individual denotes.
%
% Together the programs in this folder have one answer set for each model of an ontology:
%
%     reducers translate FILE --to asp --size 3 --output facts.lp
%     clingo encodings/*.lp facts.lp 0
%
% Individuals, classes, roles, concepts, data ranges and values are all numbers.

#defined certain/1.    % certain(X): X is an element
#defined optional/1.   % optional(X): X may be one
#defined place/2.      % place(A, X): the individual A may denote X
#defined same/2.       % same(A, B)
#defined different/2.  % different(G, A): A is in the group G of individuals that all differ

% Generate
element(X) :- certain(X).
{ element(X) } :- optional(X).
{ denotes(A, X) : place(A, X) } = 1 :- place(A, _).

% Test
:- element(X), X > 0, not element(X - 1).
:- denotes(A, X), not element(X).
:- same(A, B), denotes(A, X), not denotes(B, X).
:- different(G, _), element(X), #count { A : different(G, A), denotes(A, X) } > 1.
