% pair(R, X, Y): the role R leads from X to Y.
%
% The top role is the intersection of nothing, and the bottom role the union.

#defined role/1.               % role(R): R is a role name
#defined inverse/2.            % inverse(R, S): R is S⁻
#defined composition/3.        % composition(R, S, T): R is S ∘ T
#defined role_intersection/1.  % role_intersection(R): R is the ⊓ of its operands
#defined role_union/1.         % role_union(R): R is the ⊔ of its operands
#defined role_complement/2.    % role_complement(R, S): R is ¬S
#defined restriction/3.        % restriction(R, S, C): R is S | C
#defined closure/2.            % closure(R, S): R is S⁺, or S* if it is also reflexive
#defined reflexive/1.

#defined sub_role/2.           % sub_role(R, S): R ⊑ S
#defined sub_chain/3.          % sub_chain(R, S, T): R ∘ S ⊑ T
#defined disjoint_roles/2.     % disjoint_roles(R, S)
#defined linked/3.             % linked(R, A, B): R(A, B)
#defined not_linked/3.         % not_linked(R, A, B): ¬R(A, B)

% Generate
{ pair(R, X, Y) } :- role(R), element(X), element(Y).

% Define
pair(R, X, Y) :- inverse(R, S), pair(S, Y, X).
pair(R, X, Z) :- composition(R, S, T), pair(S, X, Y), pair(T, Y, Z).
pair(R, X, Y) :- role_intersection(R), element(X), element(Y), not lacks_operand(R, X, Y).
pair(R, X, Y) :- role_union(R), operand(R, S), pair(S, X, Y).
pair(R, X, Y) :- role_complement(R, S), element(X), element(Y), not pair(S, X, Y).
pair(R, X, Y) :- restriction(R, S, C), pair(S, X, Y), member(C, Y).

lacks_operand(R, X, Y) :- role_intersection(R), operand(R, S), element(X), element(Y), not pair(S, X, Y).

% An answer set holds only what can be derived, so recursion gives the least fixed point.
pair(R, X, Y) :- closure(R, S), pair(S, X, Y).
pair(R, X, Z) :- closure(R, S), pair(S, X, Y), pair(R, Y, Z).
pair(R, X, X) :- reflexive(R), element(X).

% Test
:- sub_role(R, S), pair(R, X, Y), not pair(S, X, Y).
:- sub_chain(R, S, T), pair(R, X, Y), pair(S, Y, Z), not pair(T, X, Z).
:- disjoint_roles(R, S), pair(R, X, Y), pair(S, X, Y).
:- linked(R, A, B), denotes(A, X), denotes(B, Y), not pair(R, X, Y).
:- not_linked(R, A, B), denotes(A, X), denotes(B, Y), pair(R, X, Y).
