predicate fzn_maximum_arg_bool(array[int] of var bool: x, var int: i) =
    tdsolve_arg_max(x, min(index_set(x)), i);
