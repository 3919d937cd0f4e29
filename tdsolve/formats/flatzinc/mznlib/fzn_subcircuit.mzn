% Two more vertices form the cycle if no others do.
predicate fzn_subcircuit(array[int] of var int: x) =
    if length(x) > 0 then
        let {
            int: last = max(index_set(x));
            var bool: is_empty = forall(i in index_set(x))(x[i] = i);
        } in
        forall(v in x)(v in index_set(x)) /\
        tdsolve_circuit(array1d(x) ++ [last + 1 + is_empty, last + 2 - is_empty], min(index_set(x)))
    endif;
