predicate fzn_regular_nfa(
    array[int] of var int: x,
    int: Q,
    set of int: S,
    array[int, int] of set of int: d,
    int: q0,
    set of int: F
) =
    tdsolve_automaton(
        x,
        [q | q in 1..Q, s in S, r in d[q, s]],
        [{s} | q in 1..Q, s in S, r in d[q, s]],
        [r | q in 1..Q, s in S, r in d[q, s]],
        q0,
        F
    );
