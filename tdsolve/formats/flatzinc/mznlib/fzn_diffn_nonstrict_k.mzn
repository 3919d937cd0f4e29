predicate fzn_diffn_nonstrict_k(
    array[int, int] of var int: origin,
    array[int, int] of var int: size
) =
    if length(origin) > 0 then
        tdsolve_no_overlap(card(index_set_2of2(origin)), array1d(origin), array1d(size), true, [])
    endif;
