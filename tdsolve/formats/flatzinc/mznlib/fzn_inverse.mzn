predicate fzn_inverse(array[int] of var int: f, array[int] of var int: g) =
    length(f) = length(g) /\
    if length(f) = length(g) /\ length(f) > 0 then
        tdsolve_inverse(f, min(index_set(f)), g, min(index_set(g)))
    endif;
