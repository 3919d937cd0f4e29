% MiniZinc compares `c` with the count, and tdsolve the count with `c`.
predicate fzn_count_geq(array[int] of var int: x, var int: y, var int: c) =
    tdsolve_count_le(x, [y], c);
