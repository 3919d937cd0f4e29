predicate fzn_minimum_arg_int(array[int] of var int: x, var int: i) =
    tdsolve_arg_min(x, min(index_set(x)), i);
