predicate array_var_bool_element2d_nonshifted(
    var int: i,
    var int: j,
    array[int, int] of var bool: x,
    var bool: y
) =
    let { set of int: rows = index_set_1of2(x); set of int: columns = index_set_2of2(x) } in
    tdsolve_element_2d(i, min(rows), j, min(columns), card(columns), array1d(x), y);

predicate array_var_int_element2d_nonshifted(
    var int: i,
    var int: j,
    array[int, int] of var int: x,
    var int: y
) =
    let { set of int: rows = index_set_1of2(x); set of int: columns = index_set_2of2(x) } in
    tdsolve_element_2d(i, min(rows), j, min(columns), card(columns), array1d(x), y);

predicate array_var_float_element2d_nonshifted(
    var int: i,
    var int: j,
    array[int, int] of var float: x,
    var float: y
) =
    let { set of int: rows = index_set_1of2(x); set of int: columns = index_set_2of2(x) } in
    array_var_float_element((i - min(rows)) * card(columns) + j - min(columns) + 1, array1d(x), y);

predicate array_var_set_element2d_nonshifted(
    var int: i,
    var int: j,
    array[int, int] of var set of int: x,
    var set of int: y
) =
    let { set of int: rows = index_set_1of2(x); set of int: columns = index_set_2of2(x) } in
    array_var_set_element((i - min(rows)) * card(columns) + j - min(columns) + 1, array1d(x), y);
