"""Ways to send a small model down the paths that are meant for large or hard ones.

Each regime takes a MonkeyPatch. None may change an answer.
"""

from tdsolve import parameters


def _setting(**values):
    def apply(patch):
        for name, value in values.items():
            patch.setattr(parameters, name, value)

    return apply


def _all(*regimes):
    return lambda patch: [regime(patch) for regime in regimes]


def _small_masks(patch):
    patch.setattr("tdsolve.presolve.network._MAX_VALUES", 2)


_NO_TABLES = _setting(TABULATION_MAX_VALUES=0)
_LARGE_SAT = _setting(SAT_MAX_PRODUCT_PAIRS=0, SAT_MAX_ORDERED_CIRCUIT=0, SAT_MAX_TIMED_PAIRS=0)

SAT_STYLES = {
    "selectors": _setting(SAT_MAX_IMPLICATES=0, SAT_MAX_PAIRWISE=0),
    "trees": _all(_NO_TABLES, _setting(SAT_TOTALIZER_RATIO=10**6, SAT_MAX_EQUALITY_VALUES=0)),
    "adders": _all(_NO_TABLES, _LARGE_SAT, _setting(SAT_TOTALIZER_RATIO=0, SAT_MAX_EAGER_VALUES=2)),
    "intervals": _all(
        _LARGE_SAT,
        _setting(SAT_MAX_EQUALITY_VALUES=0, SAT_MAX_DIRECT_VALUES=2, SAT_MAX_EAGER_VALUES=2),
    ),
}

SOFT_STYLES = {
    "unreduced": _setting(SOFT_ELIMINATED_TUPLES=()),
    "early stages": _setting(SOFT_LATER_ELIMINATIONS=((1e-9, ()), (3e-5, (4,))), VAC_SHARE=1e7),
    "split": _setting(SOFT_WHOLE_BACKTRACKS=-1, SOFT_TRAILING_WEIGHT=1.0, SOFT_SPLIT_ABOVE=2),
    "short dives": _setting(SOFT_LONGEST_DIVE=1, SOFT_CUTOFF_MARGIN=0, SOFT_MAX_HEIGHT=3),
    "weak": _setting(SOFT_STEPS_PER_VARIABLE=0, SOFT_REVISED_TUPLES=0, SOFT_HARD_TUPLES=(0, 0)),
}

REGIMES = {
    # All of `auto`'s strategies then take turns, and hand their bounds to each other.
    "hurried": _setting(
        FIRST_SEARCH_EFFORT=1e-9,
        SECONDS_PER_WORK=1e-5,
        SEARCH_STRIDE=30,
        SUBPROBLEM_FIRST_CONFLICTS=1,
        LNS_CONFLICTS=1,
        COMPILER_HEAD_START=0,
        MINI_BUCKET_DELAY=0,
        MINI_BUCKET_FIRST_SIZE=1,
    ),
    "local search": _setting(
        FIRST_SEARCH_EFFORT=0,
        SEARCH_STRIDE=30,
        SETUP_EFFORT_PER_CONSTRAINT=0,
        SHORTEST_TURN=1e-5,
        LOCAL_DELAY=0,
        LOCAL_FIRST_RUN=1e-5,
        LOCAL_MAX_WEIGHT=100.0,
        LOCAL_PATIENCE=0.001,
    ),
    "neighbourhoods": _setting(
        SEARCH_STRIDE=30,
        SETUP_EFFORT_PER_CONSTRAINT=0,
        SHORTEST_TURN=1e-5,
        LNS_DELAY=0,
        LNS_MAX_WEIGHT=100.0,
        LNS_PATIENCE=0.001,
        LNS_SIDEWAYS_AFTER=0,
        LNS_MAX_BAG_SHARE=1.0,
    ),
    "narrow first search": _setting(FIRST_SEARCH_COMPARISONS=0, FIRST_SEARCH_MIN_CANDIDATES=1),
    "relaxation first": _setting(
        FIRST_SEARCH_EFFORT=0,
        SETUP_EFFORT_PER_CONSTRAINT=0,
        LP_DELAY=-1,
        LP_DELAY_DECIDING=-1,
        LP_TERMS_PER_CONSTRAINT=-1,
    ),
    "coarse relaxation": _setting(
        LP_MAX_MEMBERS=1,
        LP_MAX_COEFFICIENT=2,
        LP_MAX_CUT_COEFFICIENT=3,
        LP_MAX_FILL=0,
        LP_ROW_AGE=1,
    ),
    "small relaxation": _setting(
        LP_MAX_TUPLES=4, LP_MAX_INDICATORS=4, LP_MAX_EXCLUSION_WORK=0, LP_MAX_CLAUSAL_ARITY=0
    ),
    "no first search": _setting(FIRST_SEARCH_EFFORT=0),
    "restarts": _setting(FIRST_RESTART_CONFLICTS=1.0, MERGE_VOTES=1),
    "intervals": _all(_setting(LARGEST_LISTED=2, TABULATION_MAX_VALUES=2), _small_masks),
    "by use": _setting(INTERVAL_MIN_VALUES=2),
    "no tables": _all(_NO_TABLES, _setting(BINARY_CLAUSE_MAX_PAIRS=0)),
    "large tables": _setting(
        TABLE_MAX_MATRIX_BITS=0,
        CONFLICTS_MAX_COMPLEMENTED=0,
        STARRED_CONFLICTS_MAX_ROWS=0,
        TC_MAX_TESTED_TUPLES=0,
        TC_SPARE_TRIE_BYTES=0,
        COST_TABLE_MAX_EXPANDED=0,
    ),
    "huge tables": _setting(TABLE_MAX_MASK_BITS=0),
    "large globals": _setting(
        INCREMENTAL_SUM_TERMS=2,
        ALL_DIFFERENT_BATCH_TERMS=0,
        MATCHING_MAX_EDGES=0,
        VALUE_LOOKUP_MAX_SPAN=0,
        LIST_MAX_CODES=0,
        LISTS_MAX_COMPARED=0,
        RUN_COUNTER_MAX_ARCS=-1,
        DISJUNCTIVE_MAX_PAIRED_TASKS=0,
        PREDICATE_MAX_CALLS=0,
    ),
    "chains": _setting(
        WIDE_CONSTRAINT_ARITY=2,
        PLAN_WORTH_IMPROVING=-1,
        DENSE_MAX_UNCHAINED=0,
        DENSE_HIDDEN_SAVING=1,
        PLAN_SECONDS_PER_CHAIN_ROW=1e-12,
        PLAN_MAX_IMPROVING=0.001,
    ),
    "wide bags": _setting(SEPARATOR_MAX_BITS=2, BRANCH_AND_BOUND_MAX_BAG_BITS=3),
    **{f"sat {name}": style for name, style in SAT_STYLES.items()},
    "counting search": _setting(
        COMPILER_BLOCK_BITS=1,
        COUNTER_DELAY=0,
        FORMULA_MIN_CLAUSES=0,
        COUNTER_FIRST_SEARCH=-1,
        COUNTER_FORGETTING_CONFLICTS=1,
        COUNTER_FORGETTING_GROWTH=0,
        COUNTER_MAX_UNCHAINED=2,
        COUNTER_CHAINED_BITS_SHARE=10,
        COUNTER_MIN_RESTART_CONFLICTS=1,
    ),
    "counting without presolve": _setting(COUNTER_SIMPLIFYING_PER_LITERAL=0, COUNTER_TREE_WEIGHT=0),
    "no cache": _setting(
        COUNTER_CACHE_SHARE=0, COUNTER_SIMPLIFYING_PER_LITERAL=0, COMPILER_CACHE_SHARE=0
    ),
    "counting one by one": _setting(COUNTER_MAX_SPELT_OUT_TUPLES=0),
    "forgetful": _setting(
        LCG_RESTART_UNIT=1,
        LCG_FIRST_REDUCTION=1,
        LCG_REDUCTION_GROWTH=1,
        LCG_GLUE_LBD=0,
        LCG_GOOD_LBD=0,
        LCG_STRIDE=30,
    ),
    "cores first": _setting(LCG_FIRST_TURN=1e-9, LCG_STRIDE=1, LCG_CORE_SHARE=1e6),
    "learning on intervals": _setting(LCG_INTERVAL_MIN_VALUES=2, LCG_HALL_SET_MAX_SPAN=0),
    "impatient": _setting(SLOW_CONVERGENCE_RUNS=0),
    **{f"soft {name}": style for name, style in SOFT_STYLES.items()},
}
