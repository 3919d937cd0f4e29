% The constraints that tdsolve reads beyond FlatZinc's own. MiniZinc uses the `_reif` and `_imp`
% forms only where it has no reified decomposition, or where this library replaces that.

% No two are equal, unless their value is excepted.
predicate tdsolve_all_different(array[int] of var int: x, set of int: excepted);
predicate tdsolve_all_different_reif(array[int] of var int: x, set of int: excepted, var bool: b);
predicate tdsolve_all_different_imp(array[int] of var int: x, set of int: excepted, var bool: b);

% `i` is the index of the first greatest, counted from `start`.
predicate tdsolve_arg_max(array[int] of var int: x, int: start, var int: i);
predicate tdsolve_arg_max_reif(array[int] of var int: x, int: start, var int: i, var bool: b);
predicate tdsolve_arg_max_imp(array[int] of var int: x, int: start, var int: i, var bool: b);

% `i` is the index of the first least, counted from `start`.
predicate tdsolve_arg_min(array[int] of var int: x, int: start, var int: i);
predicate tdsolve_arg_min_reif(array[int] of var int: x, int: start, var int: i, var bool: b);
predicate tdsolve_arg_min_imp(array[int] of var int: x, int: start, var int: i, var bool: b);

% No bin holds more than the capacity.
predicate tdsolve_bin_packing(array[int] of var int: bin, array[int] of int: size, int: capacity);
predicate tdsolve_bin_packing_reif(
    array[int] of var int: bin,
    array[int] of int: size,
    int: capacity,
    var bool: b
);
predicate tdsolve_bin_packing_imp(
    array[int] of var int: bin,
    array[int] of int: size,
    int: capacity,
    var bool: b
);

% The bins are numbered from `start`, and each has its capacity.
predicate tdsolve_bin_packing_capa(
    array[int] of var int: bin,
    array[int] of int: size,
    array[int] of int: capacity,
    int: start
);
predicate tdsolve_bin_packing_capa_reif(
    array[int] of var int: bin,
    array[int] of int: size,
    array[int] of int: capacity,
    int: start,
    var bool: b
);
predicate tdsolve_bin_packing_capa_imp(
    array[int] of var int: bin,
    array[int] of int: size,
    array[int] of int: capacity,
    int: start,
    var bool: b
);

% The bins are numbered from `start`, and each has its load.
predicate tdsolve_bin_packing_load(
    array[int] of var int: bin,
    array[int] of int: size,
    array[int] of var int: load,
    int: start
);
predicate tdsolve_bin_packing_load_reif(
    array[int] of var int: bin,
    array[int] of int: size,
    array[int] of var int: load,
    int: start,
    var bool: b
);
predicate tdsolve_bin_packing_load_imp(
    array[int] of var int: bin,
    array[int] of int: size,
    array[int] of var int: load,
    int: start,
    var bool: b
);

% Each value occurs as often as its count says.
predicate tdsolve_cardinality(
    array[int] of var int: x,
    array[int] of int: values,
    array[int] of var int: counts,
    bool: closed
);
predicate tdsolve_cardinality_reif(
    array[int] of var int: x,
    array[int] of int: values,
    array[int] of var int: counts,
    bool: closed,
    var bool: b
);
predicate tdsolve_cardinality_imp(
    array[int] of var int: x,
    array[int] of int: values,
    array[int] of var int: counts,
    bool: closed,
    var bool: b
);

% Each value occurs a number of times within its bounds.
predicate tdsolve_cardinality_bounds(
    array[int] of var int: x,
    array[int] of int: values,
    array[int] of int: low,
    array[int] of int: high,
    bool: closed
);
predicate tdsolve_cardinality_bounds_reif(
    array[int] of var int: x,
    array[int] of int: values,
    array[int] of int: low,
    array[int] of int: high,
    bool: closed,
    var bool: b
);
predicate tdsolve_cardinality_bounds_imp(
    array[int] of var int: x,
    array[int] of int: values,
    array[int] of int: low,
    array[int] of int: high,
    bool: closed,
    var bool: b
);

% The successors form one cycle of two or more vertices. The others are their own successors.
predicate tdsolve_circuit(array[int] of var int: x, int: start);
predicate tdsolve_circuit_reif(array[int] of var int: x, int: start, var bool: b);
predicate tdsolve_circuit_imp(array[int] of var int: x, int: start, var bool: b);

% How many take one of the values, compared with `c`.
predicate tdsolve_count_eq(array[int] of var int: x, array[int] of var int: values, var int: c);
predicate tdsolve_count_eq_reif(
    array[int] of var int: x,
    array[int] of var int: values,
    var int: c,
    var bool: b
);
predicate tdsolve_count_eq_imp(
    array[int] of var int: x,
    array[int] of var int: values,
    var int: c,
    var bool: b
);
predicate tdsolve_count_ne(array[int] of var int: x, array[int] of var int: values, var int: c);
predicate tdsolve_count_ne_reif(
    array[int] of var int: x,
    array[int] of var int: values,
    var int: c,
    var bool: b
);
predicate tdsolve_count_ne_imp(
    array[int] of var int: x,
    array[int] of var int: values,
    var int: c,
    var bool: b
);
predicate tdsolve_count_le(array[int] of var int: x, array[int] of var int: values, var int: c);
predicate tdsolve_count_le_reif(
    array[int] of var int: x,
    array[int] of var int: values,
    var int: c,
    var bool: b
);
predicate tdsolve_count_le_imp(
    array[int] of var int: x,
    array[int] of var int: values,
    var int: c,
    var bool: b
);
predicate tdsolve_count_lt(array[int] of var int: x, array[int] of var int: values, var int: c);
predicate tdsolve_count_lt_reif(
    array[int] of var int: x,
    array[int] of var int: values,
    var int: c,
    var bool: b
);
predicate tdsolve_count_lt_imp(
    array[int] of var int: x,
    array[int] of var int: values,
    var int: c,
    var bool: b
);
predicate tdsolve_count_ge(array[int] of var int: x, array[int] of var int: values, var int: c);
predicate tdsolve_count_ge_reif(
    array[int] of var int: x,
    array[int] of var int: values,
    var int: c,
    var bool: b
);
predicate tdsolve_count_ge_imp(
    array[int] of var int: x,
    array[int] of var int: values,
    var int: c,
    var bool: b
);
predicate tdsolve_count_gt(array[int] of var int: x, array[int] of var int: values, var int: c);
predicate tdsolve_count_gt_reif(
    array[int] of var int: x,
    array[int] of var int: values,
    var int: c,
    var bool: b
);
predicate tdsolve_count_gt_imp(
    array[int] of var int: x,
    array[int] of var int: values,
    var int: c,
    var bool: b
);

% The running tasks stay within the limit. If `present` is empty, all are present.
predicate tdsolve_cumulative(
    array[int] of var int: start,
    array[int] of var int: length,
    array[int] of var int: height,
    var int: limit,
    array[int] of var bool: present
);
predicate tdsolve_cumulative_reif(
    array[int] of var int: start,
    array[int] of var int: length,
    array[int] of var int: height,
    var int: limit,
    array[int] of var bool: present,
    var bool: b
);
predicate tdsolve_cumulative_imp(
    array[int] of var int: start,
    array[int] of var int: length,
    array[int] of var int: height,
    var int: limit,
    array[int] of var bool: present,
    var bool: b
);

% `y` is the item at `i`, counted from `start`.
predicate tdsolve_element(var int: i, int: start, array[int] of var int: x, var int: y);
predicate tdsolve_element_reif(
    var int: i,
    int: start,
    array[int] of var int: x,
    var int: y,
    var bool: b
);
predicate tdsolve_element_imp(
    var int: i,
    int: start,
    array[int] of var int: x,
    var int: y,
    var bool: b
);

% `y` is the item in row `i` and column `j` of a matrix, which is given row by row.
predicate tdsolve_element_2d(
    var int: i,
    int: top,
    var int: j,
    int: left,
    int: width,
    array[int] of var int: x,
    var int: y
);
predicate tdsolve_element_2d_reif(
    var int: i,
    int: top,
    var int: j,
    int: left,
    int: width,
    array[int] of var int: x,
    var int: y,
    var bool: b
);
predicate tdsolve_element_2d_imp(
    var int: i,
    int: top,
    var int: j,
    int: left,
    int: width,
    array[int] of var int: x,
    var int: y,
    var bool: b
);

% Two lists of one length are inverse permutations.
predicate tdsolve_inverse(
    array[int] of var int: f,
    int: f_start,
    array[int] of var int: g,
    int: g_start
);
predicate tdsolve_inverse_reif(
    array[int] of var int: f,
    int: f_start,
    array[int] of var int: g,
    int: g_start,
    var bool: b
);
predicate tdsolve_inverse_imp(
    array[int] of var int: f,
    int: f_start,
    array[int] of var int: g,
    int: g_start,
    var bool: b
);

% Lexicographic order, on lists of one length.
predicate tdsolve_lex(array[int] of var int: x, array[int] of var int: y, bool: strict);
predicate tdsolve_lex_reif(
    array[int] of var int: x,
    array[int] of var int: y,
    bool: strict,
    var bool: b
);
predicate tdsolve_lex_imp(
    array[int] of var int: x,
    array[int] of var int: y,
    bool: strict,
    var bool: b
);

% The lists hold the same values, each as many times.
predicate tdsolve_multiset_equal(array[int] of var int: x, array[int] of var int: y);
predicate tdsolve_multiset_equal_reif(
    array[int] of var int: x,
    array[int] of var int: y,
    var bool: b
);
predicate tdsolve_multiset_equal_imp(
    array[int] of var int: x,
    array[int] of var int: y,
    var bool: b
);

% Boxes, given one after the other, do not overlap. If `present` is empty, all are present.
predicate tdsolve_no_overlap(
    int: dimensions,
    array[int] of var int: origin,
    array[int] of var int: length,
    bool: zero_ignored,
    array[int] of var bool: present
);
predicate tdsolve_no_overlap_reif(
    int: dimensions,
    array[int] of var int: origin,
    array[int] of var int: length,
    bool: zero_ignored,
    array[int] of var bool: present,
    var bool: b
);
predicate tdsolve_no_overlap_imp(
    int: dimensions,
    array[int] of var int: origin,
    array[int] of var int: length,
    bool: zero_ignored,
    array[int] of var bool: present,
    var bool: b
);

% There are `n` distinct values.
predicate tdsolve_nvalue(array[int] of var int: x, var int: n);
predicate tdsolve_nvalue_reif(array[int] of var int: x, var int: n, var bool: b);
predicate tdsolve_nvalue_imp(array[int] of var int: x, var int: n, var bool: b);

% Each of some distinct values occurs only after the one before it has.
predicate tdsolve_precedence(array[int] of var int: x, array[int] of int: values);
predicate tdsolve_precedence_reif(
    array[int] of var int: x,
    array[int] of int: values,
    var bool: b
);
predicate tdsolve_precedence_imp(
    array[int] of var int: x,
    array[int] of int: values,
    var bool: b
);

% An automaton accepts `x`. It is given as a list of transitions.
predicate tdsolve_automaton(
    array[int] of var int: x,
    array[int] of int: from,
    array[int] of set of int: label,
    array[int] of int: to,
    int: start,
    set of int: finals
);
predicate tdsolve_automaton_reif(
    array[int] of var int: x,
    array[int] of int: from,
    array[int] of set of int: label,
    array[int] of int: to,
    int: start,
    set of int: finals,
    var bool: b
);
predicate tdsolve_automaton_imp(
    array[int] of var int: x,
    array[int] of int: from,
    array[int] of set of int: label,
    array[int] of int: to,
    int: start,
    set of int: finals,
    var bool: b
);

% The same, with a target for each state from 1 and each symbol. The target 0 rejects.
predicate tdsolve_regular(
    array[int] of var int: x,
    set of int: symbols,
    array[int] of int: target,
    int: start,
    set of int: finals
);
predicate tdsolve_regular_reif(
    array[int] of var int: x,
    set of int: symbols,
    array[int] of int: target,
    int: start,
    set of int: finals,
    var bool: b
);
predicate tdsolve_regular_imp(
    array[int] of var int: x,
    set of int: symbols,
    array[int] of int: target,
    int: start,
    set of int: finals,
    var bool: b
);

% The edges chosen form a spanning tree of the vertices from 1 to `n`.
predicate tdsolve_spanning_tree(
    int: n,
    array[int] of int: from,
    array[int] of int: to,
    array[int] of var bool: chosen
);
predicate tdsolve_spanning_tree_reif(
    int: n,
    array[int] of int: from,
    array[int] of int: to,
    array[int] of var bool: chosen,
    var bool: b
);
predicate tdsolve_spanning_tree_imp(
    int: n,
    array[int] of int: from,
    array[int] of int: to,
    array[int] of var bool: chosen,
    var bool: b
);

% `x` is a row of the table, which is given row by row.
predicate tdsolve_table(array[int] of var int: x, array[int] of int: rows);
predicate tdsolve_table_reif(array[int] of var int: x, array[int] of int: rows, var bool: b);
predicate tdsolve_table_imp(array[int] of var int: x, array[int] of int: rows, var bool: b);
