% A task that is known to be absent has no start, and is left out.
predicate fzn_cumulative_opt(
    array[int] of var opt int: s,
    array[int] of var int: d,
    array[int] of var int: r,
    var int: b
) =
    let { set of int: tasks = {i | i in index_set(s) where ub(occurs(s[i])) > 0} } in
    tdsolve_cumulative(
        [deopt(s[i]) | i in tasks],
        [d[i] | i in tasks],
        [r[i] | i in tasks],
        b,
        [occurs(s[i]) | i in tasks]
    );
