predicate fzn_minimum_arg_bool(array[int] of var bool: x, var int: i) =
    tdsolve_arg_min(x, min(index_set(x)), i);
