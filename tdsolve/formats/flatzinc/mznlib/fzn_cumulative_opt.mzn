predicate fzn_cumulative_opt(
    array[int] of var opt int: s,
    array[int] of var int: d,
    array[int] of var int: r,
    var int: b
) =
    tdsolve_cumulative([deopt(v) | v in s], d, r, b, [occurs(v) | v in s]);
