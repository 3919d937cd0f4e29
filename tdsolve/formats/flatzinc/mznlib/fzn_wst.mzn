predicate fzn_wst(
    int: N,
    int: E,
    array[int] of int: from,
    array[int] of int: to,
    array[int] of int: w,
    array[int] of var bool: es,
    var int: K
) =
    tdsolve_spanning_tree(N, from, to, es) /\ K = sum(e in 1..E)(w[e] * es[e]);
