predicate fzn_lex_lesseq_bool(array[int] of var bool: x, array[int] of var bool: y) =
    let { int: n = min(length(x), length(y)) } in
    tdsolve_lex(array1d(x)[1..n], array1d(y)[1..n], length(x) > length(y));
