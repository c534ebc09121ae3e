% value(P, X, V): the data property P gives X the value V.
%
% The values are those that the ontology names, and enough others from each region that its ranges cut out.

#defined candidate/2.            % candidate(P, V): P may have the value V
#defined in_range/2.             % in_range(D, V): V is in the data range D
#defined at_least_values/4.      % at_least_values(C, N, P, D): the concept C is ≥ N P.D

#defined sub_property/2.         % sub_property(P, Q): P ⊑ Q
#defined disjoint_properties/2.  % disjoint_properties(P, Q)

% Generate
{ value(P, X, V) } :- candidate(P, V), element(X).

% Define
member(C, X) :- at_least_values(C, N, P, D), element(X), #count { V : in_range(D, V), value(P, X, V) } >= N.

% Test
:- sub_property(P, Q), value(P, X, V), not value(Q, X, V).
:- disjoint_properties(P, Q), value(P, X, V), value(Q, X, V).
