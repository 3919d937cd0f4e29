predicate fzn_bin_packing_load(
    array[int] of var int: load,
    array[int] of var int: bin,
    array[int] of int: size
) =
    forall(b in bin)(b in index_set(load)) /\
    (length(load) = 0 \/ tdsolve_bin_packing_load(bin, size, load, min(index_set(load))));
