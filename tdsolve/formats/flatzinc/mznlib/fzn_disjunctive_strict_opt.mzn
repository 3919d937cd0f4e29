predicate fzn_disjunctive_strict_opt(array[int] of var opt int: s, array[int] of var int: d) =
    forall(v in d)(v >= 0) /\
    tdsolve_no_overlap(1, [deopt(v) | v in s], d, false, [occurs(v) | v in s]);
