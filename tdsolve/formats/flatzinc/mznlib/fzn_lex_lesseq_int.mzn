predicate fzn_lex_lesseq_int(array[int] of var int: x, array[int] of var int: y) =
    let { int: n = min(length(x), length(y)) } in
    tdsolve_lex(array1d(x)[1..n], array1d(y)[1..n], length(x) > length(y));
