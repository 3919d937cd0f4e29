predicate fzn_value_precede_int(int: s, int: t, array[int] of var int: x) =
    if s = t then forall(v in x)(v != t) else tdsolve_precedence(x, [s, t]) endif;
