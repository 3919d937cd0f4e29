predicate fzn_disjunctive(array[int] of var int: s, array[int] of var int: d) =
    forall(v in d)(v >= 0) /\ tdsolve_no_overlap(1, s, d, true, []);
