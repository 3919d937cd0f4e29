predicate fzn_bin_packing(int: capacity, array[int] of var int: bin, array[int] of int: size) =
    tdsolve_bin_packing(bin, size, capacity);
