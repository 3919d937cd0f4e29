% The last condition is always true.
predicate fzn_if_then_else_int(array[int] of var bool: c, array[int] of int: x, var int: y) =
    if length(c) = 2 then
        tdsolve_element(c[min(index_set(c))], 0, reverse(array1d(x)), y)
    else
        let {
            int: n = length(c);
            var 1..n: first :: is_defined_var;
            constraint tdsolve_arg_max(c, 1, first) :: defines_var(first);
        } in tdsolve_element(first, 1, x, y)
    endif;
