% MiniZinc compares `c` with the count, and tdsolve the count with `c`.
predicate fzn_count_leq(array[int] of var int: x, var int: y, var int: c) =
    tdsolve_count_ge(x, [y], c);
