predicate fzn_diffn_nonstrict(
    array[int] of var int: x,
    array[int] of var int: y,
    array[int] of var int: dx,
    array[int] of var int: dy
) =
    tdsolve_no_overlap(
        2,
        [[x[i], y[i]][k] | i in index_set(x), k in 1..2],
        [[dx[i], dy[i]][k] | i in index_set(x), k in 1..2],
        true,
        []
    );
