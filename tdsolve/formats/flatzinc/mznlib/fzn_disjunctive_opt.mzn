% A task that is known to be absent has no start, and is left out.
predicate fzn_disjunctive_opt(array[int] of var opt int: s, array[int] of var int: d) =
    let { set of int: tasks = {i | i in index_set(s) where ub(occurs(s[i])) > 0} } in
    forall(v in d)(v >= 0) /\ tdsolve_no_overlap(
        1,
        [deopt(s[i]) | i in tasks],
        [d[i] | i in tasks],
        true,
        [occurs(s[i]) | i in tasks]
    );
