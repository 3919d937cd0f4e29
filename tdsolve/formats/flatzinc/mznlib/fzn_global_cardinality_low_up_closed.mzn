predicate fzn_global_cardinality_low_up_closed(
    array[int] of var int: x,
    array[int] of int: cover,
    array[int] of int: low,
    array[int] of int: high
) =
    tdsolve_cardinality_bounds(x, cover, low, high, true);
