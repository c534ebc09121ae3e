% member(C, X): the element X is in the concept C.
%
% The duals come as complements: ∀r.C is ¬∃r.¬C, and ≤ n r.C is ¬ ≥ n+1 r.C.
% ⊤ is the intersection of nothing, and ⊥ the union.

#defined class/1.           % class(C): C is a class name
#defined complement/2.      % complement(C, D): C is ¬D
#defined intersection/1.    % intersection(C): C is the ⊓ of its operands
#defined union/1.           % union(C): C is the ⊔ of its operands
#defined operand/2.         % operand(C, D)
#defined one_of/2.          % one_of(C, A): C is {…, A, …}
#defined self/2.            % self(C, R): C is ∃R.Self
#defined some/3.            % some(C, R, D): C is ∃R.D
#defined at_least/4.        % at_least(C, N, R, D): C is ≥ N R.D

#defined everywhere/1.      % everywhere(C): ⊤ ⊑ C
#defined disjoint/2.        % disjoint(G, C): C is in the group G of disjoint classes
#defined instance/2.        % instance(C, A): C(A)

% Generate
{ member(C, X) } :- class(C), element(X).

% Define
member(C, X) :- complement(C, D), element(X), not member(D, X).
member(C, X) :- intersection(C), element(X), not lacks_operand(C, X).
member(C, X) :- union(C), operand(C, D), member(D, X).
member(C, X) :- one_of(C, A), denotes(A, X).
member(C, X) :- self(C, R), pair(R, X, X).
member(C, X) :- some(C, R, D), pair(R, X, Y), member(D, Y).
member(C, X) :- at_least(C, N, R, D), element(X), #count { Y : pair(R, X, Y), member(D, Y) } >= N.

lacks_operand(C, X) :- intersection(C), operand(C, D), element(X), not member(D, X).

% Test
:- everywhere(C), element(X), not member(C, X).
:- disjoint(G, _), element(X), #count { C : disjoint(G, C), member(C, X) } > 1.
:- instance(C, A), denotes(A, X), not member(C, X).
