% MiniZinc compares `c` with the count, and tdsolve the count with `c`.
predicate fzn_count_gt(array[int] of var int: x, var int: y, var int: c) =
    tdsolve_count_lt(x, [y], c);
