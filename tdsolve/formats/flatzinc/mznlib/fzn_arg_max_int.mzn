predicate fzn_maximum_arg_int(array[int] of var int: x, var int: i) =
    tdsolve_arg_max(x, min(index_set(x)), i);
