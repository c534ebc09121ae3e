% The OWL 2 RL rules for assertions (OWL 2 Profiles, section 4.3), over the structure of the axioms.
% Each rule is sound for any ontology. The names in the margin are those of the W3C's tables.
%
% Input, where C, D, F are concepts or data ranges, R, S, T are roles or data properties,
% and X, Y, Z are individuals or data values:
%   individual(X)  named(X)  value(X)  outside(X,F)  type(X,C)  link(X,R,Y)  no_link(X,R,Y)  same(X,Y)
%   top(C)  bottom(C)  sub(C,D)  disjoint(List,Position,C)  different(List,Position,X)
%   and(C,D,F)  or(C,D)  complement(C,D)  one(C,X)  only_one(C,X)  self(C,R)
%   some(C,R,F)  all(C,R,F)  at_most_one(C,R,F)
%   inverse(R,S)  subrole(R,S)  chain(R,S,T)  disjoint_roles(R,S)  empty(R)  key(K,C)  key_property(K,R)
%   condition(C), if being in C has consequences.
%
% For example:  echo "individual(rex). type(rex,dog). sub(dog,animal)." | clingo encodings/rl.lp -

#defined individual/1. #defined named/1. #defined value/1. #defined outside/2. #defined no_link/3.
#defined top/1. #defined bottom/1. #defined sub/2. #defined disjoint/3. #defined different/3.
#defined and/3. #defined or/2. #defined complement/2. #defined one/2. #defined only_one/2. #defined self/2.
#defined some/3. #defined all/3. #defined at_most_one/3. #defined condition/1.
#defined inverse/2. #defined subrole/2. #defined chain/3. #defined disjoint_roles/2. #defined empty/1.
#defined key/2. #defined key_property/2.

% Equality.
same(Y,X)   :- same(X,Y).                                                       % eq-sym
same(X,Z)   :- same(X,Y), same(Y,Z).                                            % eq-trans
type(Y,C)   :- same(X,Y), type(X,C).                                            % eq-rep-s
link(Y,R,Z) :- same(X,Y), link(X,R,Z).                                          % eq-rep-s
link(Z,R,Y) :- same(X,Y), link(Z,R,X).                                          % eq-rep-o
clash       :- same(X,Y), different(L,I,X), different(L,J,Y), I != J.           % eq-diff
clash       :- different(L,I,X), different(L,J,X), I < J.

% Properties. Domains, ranges and functionality arrive as inclusions between concepts.
link(X,S,Y) :- subrole(R,S), link(X,R,Y).                                       % prp-spo1, prp-eqp, prp-symp
link(Y,S,X) :- inverse(R,S), link(X,R,Y).                                       % prp-inv
link(Y,R,X) :- inverse(R,S), link(X,S,Y).
link(X,T,Z) :- chain(R,S,T), link(X,R,Y), link(Y,S,Z).                          % prp-spo2, prp-trp
clash       :- disjoint_roles(R,S), link(X,R,Y), link(X,S,Y).                   % prp-pdw, prp-asyp
clash       :- no_link(X,R,Y), link(X,R,Y).                                     % prp-npa
clash       :- empty(R), link(_,R,_).

keyed(K,X)     :- key(K,C), type(X,C), named(X).                                % prp-key
holds(K,R,Z,X) :- keyed(K,X), key_property(K,R), link(X,R,Z), named(Z).
holds(K,R,Z,X) :- keyed(K,X), key_property(K,R), link(X,R,Z), value(Z).
agree(K,X,Y,R) :- holds(K,R,Z,X), holds(K,R,Z,Y), X < Y.
same(X,Y)      :- agree(K,X,Y,_), agree(K,X,Y,R) : key_property(K,R).

% What a member of a concept must be.
type(X,C)   :- top(C), individual(X).                                           % cls-thing
type(X,D)   :- sub(C,D), type(X,C).                                             % cax-sco, cax-eqc
type(X,D)   :- and(C,D,_), type(X,C).                                           % cls-int2
type(X,F)   :- and(C,_,F), type(X,C).
type(Y,F)   :- all(C,R,F), type(X,C), link(X,R,Y).                              % cls-avf, prp-rng
link(X,R,Y) :- some(C,R,F), only_one(F,Y), type(X,C).                           % cls-hv1
link(X,R,X) :- self(C,R), type(X,C).
same(X,Y)   :- only_one(C,Y), type(X,C), X != Y.
counted(C,X,Y) :- at_most_one(C,R,F), type(X,C), link(X,R,Y), type(Y,F).
same(Y,Z)   :- counted(C,X,Y), counted(C,X,Z), Y < Z.                           % cls-maxqc, prp-fp, prp-ifp
clash       :- bottom(C), type(_,C).                                            % cls-nothing2, cls-maxc1
clash       :- complement(C,D), type(X,C), type(X,D).                           % cls-com, prp-irp
member(L,X,I) :- disjoint(L,I,C), type(X,C).
clash       :- member(L,X,I), member(L,X,J), I < J.                             % cax-dw, cax-adc

% What makes a member of a concept.
type(X,C)   :- condition(C), and(C,D,F), type(X,D), type(X,F).                  % cls-int1
type(X,C)   :- condition(C), or(C,D), type(X,D).                                % cls-uni
type(X,C)   :- condition(C), some(C,R,F), link(X,R,Y), type(Y,F).               % cls-svf, cls-hv2, prp-dom
type(X,C)   :- condition(C), self(C,R), link(X,R,X).
type(X,C)   :- one(C,X).                                                        % cls-oo

% Data values. Which ranges each lies in is input.
clash       :- same(X,Y), value(X), X != Y.                                     % dt-diff
clash       :- outside(X,F), type(X,F).                                         % dt-not-type

#show type/2.
#show link/3.
#show same/2.
#show clash/0.
