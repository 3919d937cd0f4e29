predicate fzn_seq_precede_chain_int(array[int] of var int: x) =
    forall(v in x)(v <= length(x)) /\ tdsolve_precedence(x, [v | v in 1..length(x)]);
