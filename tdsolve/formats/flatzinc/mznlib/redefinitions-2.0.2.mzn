predicate symmetry_breaking_constraint(var bool: b) = b;
predicate redundant_constraint(var bool: b) = b;

predicate array_var_bool_element_nonshifted(var int: i, array[int] of var bool: x, var bool: y) =
    tdsolve_element(i, min(index_set(x)), x, y);

predicate array_var_int_element_nonshifted(var int: i, array[int] of var int: x, var int: y) =
    tdsolve_element(i, min(index_set(x)), x, y);

predicate array_var_float_element_nonshifted(
    var int: i,
    array[int] of var float: x,
    var float: y
) =
    array_var_float_element(i - min(index_set(x)) + 1, array1d(x), y);

predicate array_var_set_element_nonshifted(
    var int: i,
    array[int] of var set of int: x,
    var set of int: y
) =
    array_var_set_element(i - min(index_set(x)) + 1, array1d(x), y);
