predicate fzn_among(var int: n, array[int] of var int: x, set of int: values) =
    tdsolve_count_eq(x, [v | v in values], n);
