include "fzn_value_precede_int.mzn";

predicate fzn_value_precede_chain_int(array[int] of int: c, array[int] of var int: x) =
    if card(array2set(c)) = length(c) then
        tdsolve_precedence(x, c)
    else
        forall(i in index_set(c) where i + 1 in index_set(c))(
            fzn_value_precede_int(c[i], c[i + 1], x)
        )
    endif;
