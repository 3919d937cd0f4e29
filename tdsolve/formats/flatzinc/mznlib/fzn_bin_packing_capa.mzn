predicate fzn_bin_packing_capa(
    array[int] of int: capacity,
    array[int] of var int: bin,
    array[int] of int: size
) =
    forall(b in bin)(b in index_set(capacity)) /\
    (length(capacity) = 0 \/ tdsolve_bin_packing_capa(bin, size, capacity, min(index_set(capacity))));
