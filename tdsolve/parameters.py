"""The tuned numbers: every threshold and weight that trades one kind of cost for another.

None can change an answer, which the campaign checks by running with extreme values. Each may be
any number from 0 up, unless its comment says otherwise. Code reads `parameters.NAME` when it needs
the number, so a test or a benchmark can set one. Limits on input are not tuned: they stand beside
the readers. This module is not part of the public API.
"""

# The nominal cost of one unit of the work that `Deadline.spend` counts; above 0. *Effort* is work
# in these nominal seconds.
SECONDS_PER_WORK = 5e-9

# --- Domains ---

# Values of a domain that may be listed one by one. A larger domain is an interval: search splits
# it, and no table or elimination takes it.
LARGEST_LISTED = 1 << 14
# Values from which a variable that only bounds propagators read is kept as an interval. A smaller
# bitset costs little, and lets search assign rather than split.
INTERVAL_MIN_VALUES = 1024
# Span of a sparse domain whose values are found by an array. A wider one is bisected.
VALUE_LOOKUP_MAX_SPAN = 1 << 12

# --- Rewriting ---

# Tuples that may be evaluated to turn one model's expressions into tables: about a second.
TABULATION_BUDGET = 20_000_000
# Tuples of an expression that becomes a table even when that budget is spent.
TABULATION_ALWAYS = 512
# Values of a variable in such an expression; at most LARGEST_LISTED.
TABULATION_MAX_VALUES = LARGEST_LISTED
# Pairs of values of a binary relation that is cheaper to revise as a bit matrix than any propagator
# is to call.
CHEAP_MATRIX_PAIRS = 64 * 64
# Tuples of an expression on two variables that becomes a table, by the consistency asked for.
# Under bc a table would only have its bounds used.
TABULATED_MATRIX_TUPLES = {"auto": 1 << 16, "ac": 1 << 18, "bc": 1 << 12}
# A larger limit for those, except under bc, which holds until that many tuples are spent in all. A
# few such tables take little time, and can each serve many constraints.
TABULATED_LARGE_MATRIX_TUPLES, TABULATION_LARGE_BUDGET = 1 << 19, 1 << 20
# Tuples of an expression on more variables that becomes a table.
TABULATED_RELATION_TUPLES = {"auto": 1 << 12, "ac": 1 << 16, "bc": 0}
# The same for a part of an expression, whose value a variable takes.
TABULATED_FUNCTION_TUPLES = {"auto": 1 << 10, "ac": 1 << 14, "bc": 1 << 10}
# The same for a linear equation, or a linear part.
TABULATED_SUM_TUPLES = {"auto": 1 << 8, "ac": 1 << 12, "bc": 0}
# Values of a multisetEqual that each get a count. With more, each term gets one.
MULTISET_MAX_COUNTED_VALUES = 4096
# Bins of a binPacking with one condition that each get a load. With more, each item gets a sum.
BIN_PACKING_MAX_BINS = 4096
# Terms of an allDifferent whose negation lists the pairs that may be equal.
NEGATED_ALL_DIFFERENT_MAX_TERMS = 40
# Rows of the starred table into which a hybrid table is expanded.
HYBRID_TABLE_MAX_ROWS = 100_000
# Rows of a table of conflicts, once its stars are spelt out.
STARRED_CONFLICTS_MAX_ROWS = 1 << 18
# Assignments of a list that an allDifferent on lists reads as one number.
LIST_MAX_CODES = 1 << 12
# Pairs of terms, in an allDifferent on lists, that each get a 0/1 variable.
LISTS_MAX_COMPARED = 5000
# Arcs of the automaton that counts the length of a run together with its value.
RUN_COUNTER_MAX_ARCS = 20_000_000
# Transitions of that automaton, before it is unrolled.
RUN_COUNTER_MAX_TRANSITIONS = 300_000
# Calls of a Python predicate that are made to turn it into a table.
PREDICATE_MAX_CALLS = 1 << 12
# Tasks of a noOverlap in which each pair gets a precedence variable and a propagator.
DISJUNCTIVE_MAX_PAIRED_TASKS = 120
# The same, if some of the tasks are optional. Few of those pairs end up on one machine.
DISJUNCTIVE_MAX_PAIRED_OPTIONAL_TASKS = 16
# Tasks of a cumulative, no two of which fit side by side, for which a noOverlap is added.
CUMULATIVE_MIN_TALL_TASKS = 3
# Runs of edge finding, or of an energy check, with no deduction, for each run that it then skips.
SCHEDULING_BACKOFF_PATIENCE = 8
# The most runs that it skips in a row.
SCHEDULING_BACKOFF_MAX_SKIPPED = 50
# Arcs of an unrolled automaton that may become a chain of tables, before it is minimised.
AUTOMATON_MAX_ARCS = 300_000
# States in one layer of that chain.
AUTOMATON_MAX_STATES = 4096
# Open variables above which a constraint may become a chain of tables for Tree-Clustering.
WIDE_CONSTRAINT_ARITY = 4

# --- Presolve ---

# Rows that may be read, in all, to merge tables on the same scope.
MERGING_MAX_ROWS = 2_000_000
# Tasks among which cliques that cannot overlap are sought.
MACHINES_MAX_TASKS = 5000
# How many of the noOverlap constraints that this adds hold one task, on average and at most.
MACHINES_FOR_EACH_TASK = 2
# Steps of the greedy search for cliques of disequalities.
CLIQUE_SEARCH_STEPS = 300_000
# A clique is posted if its values exceed its size by at most that size over this; at least 1.
CLIQUE_SLACK_DIVISOR = 8
# Sum of the sizes of the cliques that are posted as allDifferent.
CLIQUES_MAX_TOTAL_SIZE = 20_000
# Steps of Gaussian elimination on the linear equations at the root: about ten milliseconds.
EQUATION_ELIMINATION_STEPS = 20_000

# --- Propagation ---

# Edges of the value graph on which allDifferent keeps arc consistency, when that is asked for.
MATCHING_MAX_EDGES = 1 << 26
# The same by default.
MATCHING_DEFAULT_MAX_EDGES = 1 << 15
# Length of a permutation that gets arc consistency by default.
MATCHING_MAX_PERMUTATION = 16
# Calls that a matching may skip after it has removed nothing many times.
MATCHING_LONGEST_PAUSE = 255
# Terms from which allDifferent trails its removals in batches. A branch removes n² / 2 values.
ALL_DIFFERENT_BATCH_TERMS = 256
# Pairs of values of a clause on two variables that becomes a bit matrix.
BINARY_CLAUSE_MAX_PAIRS = 128
# Terms from which a sum keeps its bounds up to date, and does not add them again.
INCREMENTAL_SUM_TERMS = 12
# Values of the result of element that are filtered one by one, by default.
ELEMENT_MAX_RESULTS = 256
# Bits of a binary table that is kept as a bit matrix.
TABLE_MAX_MATRIX_BITS = 1 << 22
# Bits of Compact-Table's masks. A larger table is filtered on bounds.
TABLE_MAX_MASK_BITS = 1 << 31
# Tuples in the product of the domains, up to which conflicts are turned into supports.
CONFLICTS_MAX_COMPLEMENTED = 256
# The same under bounds consistency.
CONFLICTS_MAX_COMPLEMENTED_FOR_BOUNDS = 1 << 16
# Runs of each propagator in one fixpoint, after which the engine looks for a negative cycle.
SLOW_CONVERGENCE_RUNS = 100
# Vertices of a tree constraint whose solution densities are computed: 96 MB at this size.
DENSITY_MAX_VERTICES = 2000
# Cells in the layers, or values, of another constraint whose densities are computed.
DENSITY_MAX_CELLS = 1 << 22
# Work for one exact revision of one constraint in `tdsolve filter`: about a second.
EXACT_REVISION_WORK = 200_000_000
# Values, in all, of the supports that such a revision keeps as residues.
SUPPORT_SEARCH_RESIDUE_VALUES = 1 << 18
# Tuples of an expression that `tdsolve filter` turns into a table.
CLOSURE_MAX_TUPLES = 1 << 18
# Bits of that table's masks.
CLOSURE_MAX_MASK_BITS = 1 << 30

# --- Search ---

# Conflicts before the first restart; at least 1.
FIRST_RESTART_CONFLICTS = 50.0
# Factor by which that number grows at each restart; at least 1.
RESTART_GROWTH = 1.05
# Every so many restarts, one run ignores the saved values, and tries the least or, every other
# time, the greatest; at least 1.
PHASE_RESET_RESTARTS = 4
# Every so many restarts, the conflict weights decay; at least 1.
WEIGHT_DECAY_RESTARTS = 20
# The share of them that is then kept; 0 to 1.
WEIGHT_DECAY_KEPT = 0.01
# The share of its activity that a variable keeps at each decision, under `abs`; above 0, up to 1.
ACTIVITY_DECAY = 0.999
# Values of one variable that `ibs` probes; at least 1.
IMPACT_MAX_PROBES = 32
# The most that `maxsd` adds at random to a density, after its first restart.
MAX_SD_NOISE = 0.1
# Uses of a child's records for each search of it, above which it is not merged into its parent.
MERGE_MAX_REUSE = 0.5
# Times that the heuristic must prefer a child's variable before the child is merged into its
# parent; at least 1.
MERGE_VOTES = 20
# Work between two points at which a search can pause; at least 1.
SEARCH_STRIDE = 200_000
# Logarithm of the assignments of a separator that is kept. A larger one binds the heuristic, and
# its goods are seldom used again.
SEPARATOR_MAX_BITS = 24
# The same for the largest bag, above which bounds over clusters lose to one bound that propagates.
BRANCH_AND_BOUND_MAX_BAG_BITS = 30
# Conflicts of the main search, before its weights are used to choose a subproblem.
SUBPROBLEM_FIRST_CONFLICTS = 2000

# --- The portfolio of `auto`, in nominal seconds ---

# Effort of the search that is tried before presolve, on a satisfaction problem; 0 for none.
FIRST_SEARCH_EFFORT = 0.004
# Its further effort for each constraint: a part of what presolve would take.
FIRST_SEARCH_EFFORT_PER_CONSTRAINT = 8e-6
# Variables that its heuristic may compare in a branch with no failure, and at least in one choice.
FIRST_SEARCH_COMPARISONS, FIRST_SEARCH_MIN_CANDIDATES = 4_000_000, 32
# Searches around a hint, the conflicts of the first (they double), and the effort that ends them.
HINT_ROUNDS, HINT_CONFLICTS, HINT_EFFORT = 5, 100, 0.5
# With no time limit, the effort for shrinking choices that conflict: this, and so many failed runs.
CONFLICT_EFFORT, CONFLICT_EFFORT_FACTOR = 10.0, 30
# Effort of clause learning on some choices, beyond the failed run's, before a run takes over.
CONFLICT_TURN = 0.2
# The shortest turn of a strategy; above 0.
SHORTEST_TURN = 0.01
# A turn also lasts this part of the effort so far, so that long runs switch seldom.
TURN_GROWTH = 1 / 16
# Estimated effort of setting a strategy up, for each constraint.
SETUP_EFFORT_PER_CONSTRAINT = 2e-5
# Effort before Tree-Clustering joins, when deciding and when optimising.
TC_DELAY, TC_DELAY_OPTIMISING = 0.1, 0.01
# Its weight until it has a plan, when deciding; above 0.
TC_PLANNING_WEIGHT = 5.0
# Estimated seconds of Tree-Clustering at which its weight equals a search's; and that weight's
# range.
TC_EVEN_SECONDS, TC_MIN_WEIGHT, TC_MAX_WEIGHT = 40.0, 0.1, 100.0
# How many times its estimate Tree-Clustering may take, before its weight falls to a search's.
TC_OVERRUN = 3.0
# Assignments of a projection that are listed for each sample, rather than halved by one more count.
SAMPLE_LISTED_PER_DRAW = 64
# Effort for which a model's own search runs alone, and its weight once the others have joined.
ANNOTATED_HEAD_START, ANNOTATED_WEIGHT = 0.1, 1.0
# Effort before the counting search joins a count.
COUNTER_DELAY = 0.2
# The weight of Tree-Clustering above which that search waits for it.
COUNTER_WAITING_WEIGHT = 8.0
# The weight of that search while its lower bound on the count is the best one, and while BTD's is.
COUNTER_LEADING_WEIGHT, COUNTER_TRAILING_WEIGHT = 3.0, 0.2
# Clauses from which a model of clauses alone is given to the counting search first; and the effort
# before tables then join.
FORMULA_MIN_CLAUSES, FORMULA_TABLES_DELAY = 30, 1.0
# Effort before large-neighbourhood search joins.
LNS_DELAY = 0.1
# Its weight just after an improvement, and the least to which that decays; above 0.
LNS_MAX_WEIGHT, LNS_MIN_WEIGHT = 5.0, 0.15
# Its own effort with no improvement, after which that weight is a quarter; above 0.
LNS_PATIENCE = 0.25
# The weight of greedy scheduling during its first schedules.
SCHEDULER_FIRST_WEIGHT = 30.0
# Its weight just after a later improvement, and the least to which it decays.
SCHEDULER_WEIGHT, SCHEDULER_MIN_WEIGHT = 2.0, 0.03
# Effort with no improvement, after which that weight is halved, if improvements came at once.
SCHEDULER_PATIENCE = 0.02
# Effort for which it may place tasks one by one with no pause, from its start.
DISPATCH_HEAD_START = 2.0
# Failed choices, for each task, after which one schedule is given up.
DISPATCH_FAILURES_PER_TASK = 10
# Conflicts of the search for the variables that are left when the tasks are fixed.
SCHEDULER_CONFLICTS = 100
# Effort between Tree-Clustering's joining and that of lazy clause generation, and that of SAT.
LCG_DELAY, SAT_DELAY = 0.05, 0.4
# The weight that those two share, and the least part of the better rate of conflicts that the other
# is credited with. Both are above 0.
LEARNING_WEIGHT, LEARNING_MIN_RATE = 4.0, 0.1
# The effort for which each of the two has at least half of that weight.
LEARNING_TRIAL = 0.7
# How many conflicts of lazy clause generation one of CaDiCaL is worth; above 0.
SAT_CONFLICT_WORTH = 1.5
# The effort of a strategy after which its earlier conflicts count half in that rate; above 0.
LEARNING_RATE_HALF_LIFE = 0.3
# The weight of MAC or BTD when optimising, where the others find and prove more; above 0.
SEARCH_WEIGHT_OPTIMISING = 0.5
# The part of their weights that clause learning and local search keep, and by which their delays
# are divided, where search is at its best: on a model that is mostly binary tables of many tuples.
# Above 0.
RIVAL_SHARE_ON_MATRICES = 0.03
# The weight from which a strategy that ends soon keeps others from joining.
FINISHING_WEIGHT = 8.0
# "Mostly" is this share of the constraints, and "many" is more than this.
MATRIX_MODEL_SHARE, MATRIX_MIN_TUPLES = 0.8, 32
# The first weight of packing from a corner, and the conflicts that halve it; both above 0.
PACKING_WEIGHT, PACKING_PATIENCE = 3.0, 2000
# Effort before the refutation of a subproblem joins, and its first weight.
SUBPROBLEM_DELAY, SUBPROBLEM_WEIGHT = 0.02, 3.0
# A variable is in the subproblem from this part of the highest conflict weight on.
SUBPROBLEM_MIN_WEIGHT = 0.01
# A subproblem is tried if it has less than this share of the constraints.
SUBPROBLEM_MAX_SHARE = 1 / 3
# Effort before a search by maxSD joins, on a model with a tree constraint, and its weight.
DENSITY_DELAY, DENSITY_WEIGHT = 0.05, 4.0
# Effort of one way of refuting in `explain`, before the other takes over.
EXPLAIN_TURN = 0.25
# Effort of the anytime decomposition in `info`.
INFO_DECOMPOSITION_EFFORT = 0.5

# --- Lazy clause generation ---

# Work between two looks at the query's bounds.
LCG_STRIDE = 100_000
# Values from which a variable that only bounds propagators read is kept as an interval.
LCG_INTERVAL_MIN_VALUES = 65
# Conflicts between two restarts, times the term of the Luby sequence.
LCG_RESTART_UNIT = 30
# One run of the Luby sequence in this many branches on variables rather than atoms; at least 1.
LCG_VARIABLE_PERIOD = 5
# What an activity keeps of its weight at each conflict; above 0, and at most 1.
LCG_ACTIVITY_DECAY = 0.95
# Conflicts before the first reduction of the learnt clauses, and the more before each next one.
LCG_FIRST_REDUCTION, LCG_REDUCTION_GROWTH = 2000, 300
# The LBD up to which a learnt clause stays for good, and up to which it stays while it is used.
LCG_GLUE_LBD, LCG_GOOD_LBD = 2, 6
# How deep minimisation follows reasons, and the widest constraint whose reasons it asks for.
LCG_MINIMISATION_DEPTH, LCG_MINIMISED_ARITY = 20, 30
# Lost values of one event that may be explained one by one.
LCG_EXPLAINED_VALUES = 64
# Tuples in the scope of a table of conflicts that becomes one of supports, which explains better.
LCG_MAX_COMPLEMENTED = 4096
# Span of the values of an allDifferent that is explained by Hall sets.
LCG_HALL_SET_MAX_SPAN = 1 << 18
# Conflicts within which a solution counts as easy, so that the next must gain twice as much.
LCG_EASY_CONFLICTS = 100
# The effort of the first turn of the search for better solutions, above 0; the growth of its turns,
# at least 1; and the length of the core-guided turns against those.
LCG_FIRST_TURN, LCG_TURN_GROWTH, LCG_CORE_SHARE = 0.02, 1.3, 1.0
# The part of the gap that a core-guided turn must close, or the next is half as long.
LCG_CORE_PROGRESS = 0.03
# Conflicts without a core after which more terms are assumed; at least 1.
LCG_STRATUM_CONFLICTS = 300
# Variables that are kept ready for the counters of cores, for each term of the objective.
LCG_SPARES_PER_TERM = 6
# The work of shrinking cores against that of finding them, and the conflicts of one try to drop a
# literal, at least 1.
LCG_CORE_SHRINKING_SHARE, LCG_CORE_SHRINKING_CONFLICTS = 2.0, 10

# --- Tree-Clustering ---

# Tuples of a constraint that are tested one by one. Past that, search lists its solutions.
TC_MAX_TESTED_TUPLES = 1 << 16
# Bytes of the tries that are kept for a table's next use.
TC_SPARE_TRIE_BYTES = 1 << 22
# Tuples in one bucket, above which no plan is made.
TC_MAX_BUCKET_TUPLES = 1e13
# Estimated cost of joining one tuple.
TC_SECONDS_PER_TUPLE = 6e-9
# Estimated cost of setting one bucket up.
TC_SECONDS_PER_BUCKET = 7e-5
# Estimated cost of listing one tuple of a constraint.
TC_SECONDS_PER_LISTED_TUPLE = 1e-6
# Estimated cost of setting up the search that lists them.
TC_SECONDS_PER_ENUMERATION = 3e-4
# Estimated seconds that a better elimination order must be able to save, for one to be sought.
PLAN_WORTH_IMPROVING = 0.15
# Effort of the first search for a better order, and of the longest; above 0.
PLAN_MIN_IMPROVING, PLAN_MAX_IMPROVING = 0.05, 3.0
# Effort of the longest one, after a search that found nothing better.
PLAN_MAX_IN_VAIN = 0.5
# Logarithm of a bag's tuples, at half the width of Min-Fill, above which no order is sought.
PLAN_MAX_BAG_BITS = 36
# Range of the logarithm of Min-Fill's total table size in which weighted Min-Fill is also tried,
# where domains differ. Smaller tables cost little, and larger ones say little about a search.
WEIGHTED_FILL_BITS = (20, 64)
# Factor by which its tables must be smaller to be preferred.
WEIGHTED_FILL_MIN_GAIN = 2
# Rows in the chains of tables that replace wide constraints.
PLAN_MAX_CHAIN_ROWS = 3_000_000
# Estimated cost of making one such row; above 0.
PLAN_SECONDS_PER_CHAIN_ROW = 2e-6

# --- Tree-Clustering on dense tables ---

# Estimated cost of a contraction: for itself, for each entry read or written, for each product.
DENSE_SECONDS_PER_STEP, DENSE_SECONDS_PER_ENTRY, DENSE_SECONDS_PER_PRODUCT = 5e-5, 2.5e-9, 8e-11
# Effort of the first step of the search for a plan, of the longest, and of all of them; above 0.
DENSE_FIRST_SEARCH, DENSE_LONGEST_SEARCH, DENSE_MAX_SEARCH = 0.02, 0.5, 20.0
# The search ends once the plan would take less than this many times the search's effort.
DENSE_SEARCH_RETURN = 2.0
# Estimated seconds above which a plan gets only a short search, and is not run.
DENSE_HOPELESS_SECONDS = 1e5
# Assignments of the conditioned variables, above which a plan is given up.
DENSE_MAX_RUNS = 1 << 20
# Tuples of a constraint, above which chains of small tables are tried in its place.
DENSE_MAX_UNCHAINED = 1 << 16
# If it stays, it gets a hidden variable where that makes its tables this many times smaller.
DENSE_HIDDEN_SAVING = 8
# The most tuples that search lists for that.
DENSE_MAX_SEARCHED_TUPLES = 1 << 16
# Bytes that the tables may take under any memory limit.
DENSE_LEAST_MEMORY = 1 << 20

# --- SAT ---

# Literals of an at-most-one that is encoded pair by pair.
SAT_MAX_PAIRWISE = 16
# Values of a variable that may get a literal for each.
SAT_MAX_DIRECT_VALUES = 1 << 14
# Values of a variable that gets all those literals as soon as one is needed.
SAT_MAX_EAGER_VALUES = 1 << 10
# How many times larger than a network of adders a totalizer may be.
SAT_TOTALIZER_RATIO = 30
# Clauses of a totalizer, above which that ratio falls quickly; above 0.
SAT_LARGE_TOTALIZER = 500_000
# Values of two variables whose equality is encoded value by value.
SAT_MAX_EQUALITY_VALUES = 256
# Values of the result of element that each get a clause of the indexes that can give it.
SAT_MAX_ELEMENT_RESULTS = 256
# Estimated clauses up to which allDifferent is encoded value by value, even if pairs need fewer.
SAT_SMALL_ALL_DIFFERENT = 50_000
# Columns of a table along which rows are merged.
SAT_MAX_MERGED_COLUMNS = 12
# Pairs of arguments of a product that is encoded pair by pair.
SAT_MAX_PRODUCT_PAIRS = 1 << 12
# Partial assignments of a table that are examined, to find clauses with no new variable.
SAT_MAX_IMPLICATES = 1500
# Pairs of values of a binary table that gets the support encoding.
SAT_MAX_SUPPORT_PAIRS = 1 << 20
# Pairs of a task and a time, up to which cumulative is encoded time by time.
SAT_MAX_TIMED_PAIRS = 10_000
# Arcs times vertices of a circuit whose positions get the order encoding.
SAT_MAX_ORDERED_CIRCUIT = 200_000
# Propagations that one call of the SAT solver aims at; at least 1.
SAT_BURST_PROPAGATIONS = 1_500_000
# Conflicts of one such call; at least 1.
SAT_BURST_MAX_CONFLICTS = 16_000
# Clauses below which a first call is over too soon to be worth a thread.
SAT_SMALL_FORMULA = 20_000
# Estimated seconds of one such call for each propagation, conflict and clause. Fitted on
# competition files, where the real time is mostly within a factor of 1.5.
SAT_SECONDS_PER_PROPAGATION, SAT_SECONDS_PER_CONFLICT, SAT_SECONDS_PER_CLAUSE = 1.2e-7, 2e-5, 3e-8
# Clauses at which a propagation costs twice that. The extra grows in proportion; above 0.
SAT_CLAUSES_AT_HALF_SPEED = 600_000

# --- Compilation ---

# Effort that the search along a tree gets before the search on clauses begins to take turns.
COMPILER_HEAD_START = 1.0
# The part of the memory that a search's cache may plan on. The rest is for the diagram.
COMPILER_CACHE_SHARE = 0.3
# Logarithm of the variables in a block, whose implied literals share a conjunction; at least 1.
COMPILER_BLOCK_BITS = 3
# Span of a sum times the values of its terms, up to which the sums that it can reach are listed.
COMPILER_MAX_SUBSET_SUM_BITS = 1 << 29
# Effort of finding the width for the message, once a limit has stopped a compilation.
COMPILER_DIAGNOSIS_EFFORT = 0.25

# --- The counting search ---

# Assignments of a constraint with no encoding, up to which each is tested to make its clauses.
COUNTER_MAX_SPELT_OUT_TUPLES = 1 << 16
# Effort of the cheap presolve rules, at most, for each literal of the formula.
COUNTER_SIMPLIFYING_PER_LITERAL = 3e-6
# Clauses that the elimination of a variable may add, beyond those that it removes.
COUNTER_ELIMINATION_GROWTH = 0
# The part of a formula that a round of presolve must remove, for another round to follow.
COUNTER_MIN_SHRINKING = 0.02
# Effort of the search before the costly rules are tried, on top of what its set-up took.
COUNTER_FIRST_SEARCH = 0.05
# Effort of each costly rule in one round, at most; and the number of rounds.
COUNTER_PRESOLVE_EFFORT, COUNTER_PRESOLVE_ROUNDS = 0.15, 3
# Literals of a clause that vivification tests as the last one.
COUNTER_VIVIFICATION_TURNS = 6
# Clauses of a variable's rarer literal, up to which SAT is asked whether others define it.
COUNTER_DEFINED_MAX_CLAUSES = 8
# What the depth in the tree, and one recent conflict, add to a variable's score for branching. One
# occurrence adds 1.
COUNTER_TREE_WEIGHT, COUNTER_ACTIVITY_WEIGHT = 100.0, 5.0
# Literals of a clause that is never cut into a chain; at least 2. Chains are kept if they bring the
# logarithm of the tree's assignments down to that part of what it was.
COUNTER_MAX_UNCHAINED, COUNTER_CHAINED_BITS_SHARE = 8, 0.8
# That logarithm, above which no better tree is sought.
COUNTER_MAX_IMPROVED_BITS = 150
# Effort of one search for a better tree: it doubles from the first, above 0, to the last.
COUNTER_FIRST_DECOMPOSING, COUNTER_MAX_DECOMPOSING = 0.025, 1.0
# That effort before the count is split among workers, after which the tree stays.
COUNTER_DECOMPOSING_BEFORE_SPLIT = 0.3
# Effort of the counting between two such searches, as a multiple of theirs.
COUNTER_SEARCH_PER_DECOMPOSING = 4.0
# The fall in the logarithm of a tree's assignments for which the count starts again.
COUNTER_MIN_GAIN_BITS = 1.0
# The part of the memory that the cache of components may fill; at most 1.
COUNTER_CACHE_SHARE = 0.6
# Conflicts between two restarts of the SAT solver, at least.
COUNTER_MIN_RESTART_CONFLICTS = 50
# Conflicts before the solver first drops learnt clauses. The interval grows by one plus the second.
COUNTER_FORGETTING_CONFLICTS, COUNTER_FORGETTING_GROWTH = 400, 4

# --- Local search ---

# Tuples of a table of conflicts or with stars that are listed, to see if it defines a variable.
LOCAL_MAX_LISTED_TUPLES = 1 << 14
# Entries of the array in which one table is looked up, and of all such arrays.
LOCAL_MAX_ARRAY_ENTRIES, LOCAL_MAX_ENTRIES = 1 << 20, 1 << 24
# Values of the result of element, up to which they are taken for names and not for quantities.
LOCAL_MAX_NAMES = 32
# Steps of a chain of repairs, at least 1; and the shifts of quantities that it may make besides.
LOCAL_CHAIN_STEPS, LOCAL_CHAIN_SHIFTS = 6, 60
# Effort between Tree-Clustering's joining `auto` and that of local search.
LOCAL_DELAY = 0.05
# Its weight just after it has made progress, and the least to which that falls; above 0.
LOCAL_MAX_WEIGHT, LOCAL_MIN_WEIGHT = 3.0, 0.1
# Its own effort with no progress, after which that weight is a quarter: this, above 0, and this
# part of its effort up to the last progress.
LOCAL_PATIENCE, LOCAL_EARNED_PATIENCE = 0.1, 1.0
# Effort of its first run, above 0, and the factor by which runs grow, at least 1.
LOCAL_FIRST_RUN, LOCAL_RUN_GROWTH = 0.02, 1.25
# Repairs that a step of constraint weighting tries, and the most steps for which a change is tabu.
WEIGHTING_SAMPLES, WEIGHTING_TENURE = 12, 3
# Each run draws from the next three ranges, above 0, on a logarithmic scale.
# The chance that constraint weighting makes a repair that is no gain.
WEIGHTING_NOISE = (0.03, 1.0)
# The first and the last temperature of annealing, as a part of what a move typically adds.
LOCAL_FIRST_TEMPERATURE, LOCAL_LAST_TEMPERATURE = (0.03, 0.8), (0.005, 0.03)
# What a typical violation costs at first, in the same unit; above 0.
LOCAL_VIOLATION_PRICE = 2.0
# Factors above 0, every 128 moves: on the weight of a violated constraint, on all weights while
# one is violated, and on all while none is.
LOCAL_WEIGHT_FACTORS = (1.035, 1.002, 0.993)
# The work that its kinds of move share equally, for each unit that they share by their success.
LOCAL_EXPLORATION = 0.3

# --- Large-neighbourhood search ---

# Conflicts for one neighbourhood, at least 1, and how many more for each that has failed in a row.
LNS_CONFLICTS, LNS_CONFLICT_GROWTH = 20, 0.1
# The share of the variables that a kind of neighbourhood frees at first.
LNS_FIRST_SHARE = 0.15
# The least part by which that share grows or shrinks after an attempt.
LNS_SIZE_STEP = 0.05
# Effort on one kind, after which its successes count half; above 0.
LNS_MEMORY = 0.03
# The successes that every kind is credited with; above 0.
LNS_EXPLORATION = 0.3
# Failures in a row after which an attempt may end at the same cost, and the share that then may.
LNS_SIDEWAYS_AFTER, LNS_SIDEWAYS_SHARE = 10, 0.5
# Sum of the squares of the arities, up to which the model is decomposed for its clusters.
LNS_MAX_DECOMPOSED = 1_000_000
# The part of all variables in the largest bag, up to which clusters are used.
LNS_MAX_BAG_SHARE = 0.25
# The share of attempts that try the least costs and the earliest starts first.
LNS_GREEDY_SHARE = 0.8
# The share that impose the bound on the cost before what they keep, and not after.
LNS_BOUND_FIRST_SHARE = 0.5

# --- Workers ---

# Seconds for which one process works alone, before the others start.
PARALLEL_DELAY = 0.15
# Seconds that the portfolio gets without progress, before the problem is split into cubes.
SPLIT_AFTER_SECONDS = 4.0
# Share of a portfolio worker's time that goes to cubes at first; 0 to 1.
CUBE_SHARE_PROBING = 0.2
# That share once the cubes are expected to end soon; 0 to 1.
CUBE_SHARE_ENDING = 0.85
# "Soon" is within this many times the age of the run.
CUBE_HORIZON = 4.0
# Cubes for each worker; at least 1.
CUBES_PER_WORKER = 16
# Cubes of a count. They repeat no work, and the last ones should be short.
COUNTING_MIN_CUBES = 128
# Seconds of search whose conflicts tell where to split.
SPLIT_PROBE_SECONDS = 0.2
# The same for a count, in units of work.
SPLIT_PROBE_WORK = 10_000_000
# Estimated seconds of Tree-Clustering in cubes, below which no search races it.
CONDITIONING_SURE_SECONDS = 60.0
# Estimated seconds for each worker, above which the search is split rather than the tables.
CONDITIONING_MAX_SECONDS = 600.0
# The heaviest variables of the root cluster, on which cubes are cut.
SPLIT_CANDIDATES = 48
# Slices into which a search's cube cuts one domain; at least 2.
SPLIT_MAX_SLICES = 8
# Estimated speed-up over one worker, below which Tree-Clustering is not split.
CONDITIONING_MIN_SPEEDUP = 1.2
# Cubes of Tree-Clustering for each worker.
CONDITIONING_MAX_CUBES = 32
# Slices into which those cut one domain; at least 2.
CONDITIONING_MAX_SLICES = 16
# Estimated cost of starting one such cube.
CONDITIONING_SECONDS_PER_CUBE = 2e-3
# Its further cost for each variable and constraint.
CONDITIONING_SECONDS_PER_ITEM = 7e-5
# Its further cost for each row of a table.
CONDITIONING_SECONDS_PER_ROW = 1e-6

# --- Decompositions ---

# Degree at or below which the fill of a vertex is first counted.
MIN_FILL_COUNTED_DEGREE = 1024
# Word operations on the fills of vertices of a higher degree, which then go by degree.
MIN_FILL_MAX_COUNTING = 400_000_000
# Edge visits that smooth the order of a sweep.
SWEEP_MAX_SMOOTHING = 30_000_000
# Vertices of a separator that is tested for safety.
SAFE_SEPARATOR_MAX_SIZE = 64
# Vertices that the search for one path of that test may visit.
SAFE_SEPARATOR_MAX_REACH = 2000
# Work of all those tests on one atom: a fixed amount, and an amount for each arc.
SAFE_SEPARATOR_WORK = (2_000_000, 100)
# Degree of a vertex that is tested, again and again, for being simplicial.
SIMPLICIAL_MAX_DEGREE = 256
# The effort of `best` and `exact` is counted in nominal seconds. This is one unit of work.
DECOMPOSITION_SECONDS_PER_WORK = 1e-8
# The effort of cutting a subtree out and putting it back, for each vertex; fitted on PACE graphs.
DECOMPOSITION_SECONDS_PER_VERTEX = 4e-6
# The same for each member of a bag.
DECOMPOSITION_SECONDS_PER_MEMBER = 1.5e-7
# The effort of choosing and calling an operator.
DECOMPOSITION_SECONDS_PER_STEP = 1e-4
# The effort of `best` with no time limit, on a small graph.
BEST_EFFORT = 2
# Vertices for which it gets one second more; above 0.
BEST_VERTICES_PER_EFFORT = 10_000
# The operators of the anytime search: a method of ImprovementOperators, its share of the effort
# (above 0), and the vertices of the largest subtree that it gets, or None for the whole atom.
OPERATOR_SCHEDULE = (
    ("greedy", 3.5, 16_000),
    ("dissect", 0.8, 16_000),
    ("anneal", 3, 4096),
    ("solve", 1.5, 256),
    ("sweep", 0.2, 16_000),
    ("sweep", 0.4, None),
    ("greedy", 1, None),
    ("dissect", 0.4, None),
)
# The share of the lower bound beside them, under `best`; above 0.
BEST_PROOF_SHARE = 1.5
# The same under `exact`.
EXACT_PROOF_SHARE = 40
# The effort of one unit of work, in each operator and in the lower bound.
OPERATOR_SECONDS_PER_WORK = {
    "greedy": 3e-9,
    "dissect": 3e-9,
    "anneal": 1.4e-9,
    "solve": 5e-9,
    "sweep": 1.4e-9,
    "lower bound": 4e-9,
}
# The part of its effort that an operator is charged when it lowers the width.
OPERATOR_SUCCESS_CHARGE = 0.25
# Work of one greedy order or dissection: a fixed amount, an amount for each member of a hyperedge,
# and the work done so far over a divisor.
OPERATOR_WORK_LIMIT = (30_000_000, 100, 40)
# The exact search of a subtree gets the work done so far, over this; at least 1.
EXACT_OPERATOR_WORK_DIVISOR = 50
# Arcs of an atom, above which an operator on the whole of it waits for those on subtrees.
WHOLE_ATOM_FREE_ARCS = 5000
# The effort that it waits for each further arc, over its share.
WHOLE_ATOM_SECONDS_PER_ARC = 2e-6
# The highest share that shortens that wait; above 0.
WHOLE_ATOM_MAX_SHARE = 1.5
# Vertices of the smallest subtree, beyond the width.
SUBTREE_MIN_EXTRA_VERTICES = 10
# A bag weighs e times less in a subtree's load for each 1 + this * width vertices fewer.
SUBTREE_LOAD_SCALE = 0.03
# Factor by which that load may grow, when a subtree is replaced by one of the same width.
SUBTREE_LOAD_TOLERANCE = 1.05
# An atom is searched for safe separators again once its width has fallen by this factor; 0 to 1.
ATOM_RESPLIT_RATIO = 0.97
# Effort between two assemblies of the atoms into one tree, in multiples of what one takes.
ATOM_JOIN_PERIOD = 20
# Work of one step of the lower bound.
LOWER_BOUND_STEP_WORK = 1_000_000
# Vertices of the first minor that it searches, beyond the bound; at least 1.
MINOR_FIRST_EXTRA_VERTICES = 10
# The next minor grows by its vertices beyond the bound, over this; at least 1.
MINOR_GROWTH_DIVISOR = 3
# Greedy orders are all Min-Fill until their phase, which each raises by 0.38, reaches this.
GREEDY_MIN_FILL_PHASE = 10
# After that, one in this many is min-degree; at least 1.
GREEDY_MIN_DEGREE_ONE_IN = 12
# One greedy order in this many has noise in its scores; at least 1.
GREEDY_NOISE_ONE_IN = 3
# One sweep in this many ignores the vertices' positions; at least 1.
SWEEP_UNWEIGHTED_ONE_IN = 5
# Steps over which a sweep may average those positions; at least 1.
SWEEP_MAX_REACH = 40
# Pairs of random terminals that are tried for one cut of a dissection.
DISSECTION_TERMINAL_PAIRS = 2
# Each pair below is a range above 0, from which an operator draws on a logarithmic scale.
# The random share by which a greedy order may raise a vertex's score.
GREEDY_NOISE = (0.01, 0.5)
# The weight of a vertex's position in a sweep, against its number of new neighbours.
SWEEP_POSITION_WEIGHT = (0.03, 10)
# Cuts of one dissection.
DISSECTION_CUTS = (1, 40)
# Work of one annealing, as a share of the work done so far.
ANNEALING_WORK_SHARE = (0.005, 0.1)
# Share of the width over which the cost of a bag falls by a factor of e.
ANNEALING_SCALE = (0.05, 0.3)
# The fewest vertices over which it does; above 0.
ANNEALING_MIN_SCALE = 0.7
# Cost of a widest bag when annealing starts. It is an inverse temperature.
ANNEALING_FIRST_COST = (1.2, 5)
# That cost when it ends; above 0.
ANNEALING_LAST_COST = 12
# The most work of one annealing, for each vertex and each unit of width.
ANNEALING_MAX_WORK = 2000

# --- Decompositions by table size ---

# Work of a greedy order by table size, after which min-degree finishes it.
TABLES_GREEDY_MAX_WORK = 100_000_000
# A randomised one scales a fill by at most this power of the table, and by up to 2 to this noise.
TABLES_GREEDY_VARIATION = (0.3, 1.0)
# Vertices of the largest graph that is searched with its simplicial vertices.
TABLES_MAX_UNREDUCED = 30
# Work of a run of annealing: at least the first for each vertex, at most the second for each pair.
TABLES_WORK_PER_VERTEX = (2000, 2000)
# Between those, its share of the work so far.
TABLES_WORK_SHARE = 0.25
# Work on new orders to start a run from, as a share of the run's.
TABLES_FRESH_SHARE = 0.5
# Work on the elimination tree, as a share of that on the contraction tree before it.
TABLES_ENDING_SHARE = 0.1
# Range of the first temperature of an elimination tree, and the last; above 0.
TABLES_FIRST_TEMPERATURE, TABLES_LAST_TEMPERATURE = (0.2, 1.0), 0.1
# Runs in a row that find nothing better, for each vertex, after which a component is left.
TABLES_PATIENCE = 4

# Soft arc consistency

# Shares of a model's scopes that are cost functions or small tables, from which it joins `auto`,
# and from which it leads there.
SOFT_JOINING_SHARE, SOFT_LEADING_SHARE = 0.9, 1.0
# Its weight in each case, and the effort after which it joins.
SOFT_JOINING_WEIGHT, SOFT_LEADING_WEIGHT, SOFT_DELAY = 1.0, 10.0, 0.05
# Where it leads, the effort before the others join: at least, and for each tuple of the functions.
SOFT_HEAD_START, SOFT_HEAD_START_PER_TUPLE = 1.0, 1e-4
# The share of that for which Tree-Clustering waits: it is much the faster on a narrow tree.
SOFT_HEAD_START_OVER_TC = 0.01
# It declines a larger domain, or more tuples in all the cost functions.
SOFT_MAX_VALUES, SOFT_MAX_CELLS = 1 << 11, 1 << 25
# Tuples up to which a table constraint joins the cost network: a binary one, and a wider one.
SOFT_HARD_TUPLES = (1 << 16, 1 << 10)
# A variable is eliminated if that makes a table of so many tuples, in one round for each number.
SOFT_ELIMINATED_TUPLES = (8, 32)
# Further rounds, each with the effort after which they are tried, and followed by VAC.
SOFT_LATER_ELIMINATIONS = ((0.05, (128, 512, 4096)), (0.5, (1 << 15, 1 << 18)))
# Search moves to what they leave if that is rid of this share of the variables or of the gap.
SOFT_WORTH_MOVING = 0.1
# Tuples of a variable and its neighbours that any round may join.
SOFT_MAX_JOINED = 1 << 17
# The effort that VAC may make, as a share of the effort so far.
VAC_SHARE = 1.0
# Dominated values are sought in domains up to this size.
SOFT_DOMINANCE_MAX_VALUES = 128
# A function of three or more open variables is revised once it has so few tuples left.
SOFT_REVISED_TUPLES = 256
# Revisions for each variable and wide function, after which a node settles for arc consistency.
SOFT_STEPS_PER_VARIABLE = 100
# A domain with more values is halved rather than assigned.
SOFT_SPLIT_ABOVE = 10
# Clusters are merged across a separator whose assignments take more bits.
SOFT_SEPARATOR_BITS = 24
# Levels of the highest tree that search follows.
SOFT_MAX_HEIGHT = 500
# Backtracks in one subproblem, after which its subtree is no longer searched as one cluster.
SOFT_WHOLE_BACKTRACKS = 50
# Backtracks of the longest dive, and the share of all nodes that going back to open ones may take.
SOFT_LONGEST_DIVE, SOFT_REPLAY_SHARE = 2048, 0.02
# Per cent of its gap by which a subproblem aims higher, each time that it is searched again.
SOFT_CUTOFF_MARGIN = 50
# Weight of the search that has proved the lower of two bounds, against the other.
SOFT_TRAILING_WEIGHT = 0.15
# The least weight of Russian doll search. Its weight is the square of its bound over the best.
DOLLS_MIN_WEIGHT = 0.05
# Variables of the smallest neighbourhood. After a failure, it grows by 1 and by 1 in so many.
VNS_SMALLEST, VNS_GROWTH = 4, 16
# Refutations on one branch, and backtracks in one neighbourhood for each sweep of the sizes.
VNS_DISCREPANCIES, VNS_BACKTRACKS = 3, 100
# Its weight against a search for a proof: after an improvement, and at the least.
VNS_WEIGHT, VNS_MIN_WEIGHT = 1.0, 0.05
# Its weight on a worker of its own.
VNS_WORKER_WEIGHT = 10.0
# It loses its weight over this effort, plus all the effort up to the last improvement.
VNS_PATIENCE = 0.05

# --- Cost functions ---

# A cost variable gets a table of all its function's tuples up to this many, else an expression.
COST_TABLE_MAX_EXPANDED = 1 << 16
# A term of a sum becomes a cost function if it depends on at most this many open variables.
RECOGNITION_MAX_ARITY = 4
# Unless this share of the terms do, the sum stays as it is: a few are just leaves of the graph.
RECOGNITION_MIN_SHARE = 0.1
# The most tuples that are listed for one such term, and evaluated for all of them.
RECOGNITION_MAX_TUPLES, RECOGNITION_BUDGET = 1 << 14, 1 << 20
# An auxiliary in more constraints than this is not replaced by its definition.
RECOGNITION_MAX_USES = 8
# Effort before mini-buckets join; they load numpy.
MINI_BUCKET_DELAY = 0.2
# Entries of a joined table in the first pass, their factor from pass to pass, and their limit.
MINI_BUCKET_FIRST_SIZE, MINI_BUCKET_GROWTH, MINI_BUCKET_MAX_SIZE = 1 << 12, 8, 1 << 24
# A function or a table on more tuples than this is left out of the bound.
MINI_BUCKET_MAX_INPUT = 1 << 18
# Their weight while more passes like the last would close the gap, and otherwise.
MINI_BUCKET_WEIGHT, MINI_BUCKET_MIN_WEIGHT = 20.0, 0.2

# --- The linear relaxation ---

# Effort before it joins, when optimising and when deciding.
LP_DELAY, LP_DELAY_DECIDING = 0.05, 0.2
# It joins a decision only if long sums have this many terms for each constraint of the model.
LP_TERMS_PER_CONSTRAINT = 2
# Its weight is a sum of four parts. The first is constant, and above 0.
LP_MIN_WEIGHT = 0.05
# The part until its dives end, if it covers the whole model; and its own effort that halves that.
LP_OPENING_WEIGHT, LP_OPENING_PATIENCE = 14.0, 1.0
# Rows and columns beyond which that part shrinks; and the coverage assumed for a sum at first.
LP_OPENING_SIZE, LP_GUESSED_COVERAGE = 8000, 0.7
# The part at the start and after each of its solutions; and the effort that halves it.
LP_SUCCESS_WEIGHT, LP_SUCCESS_PATIENCE = 2.0, 0.25
# The part for a root bound that closes the whole gap; and the effort that halves it.
LP_BOUND_WEIGHT, LP_BOUND_PATIENCE = 8.0, 4.0
# That part shrinks if a smaller share of the solves refutes or narrows a node.
LP_PAYING_SHARE = 0.2
# Nonzeros of its rows, after which further constraints are left out; and as many again for cuts.
LP_MAX_NONZEROS = 400_000
# Effort after which they are left out too.
LP_MAX_WRITING_EFFORT = 1.0
# A row with a larger coefficient is divided and rounded, which weakens it.
LP_MAX_COEFFICIENT = 1 << 34
# Indicators for one global constraint; and columns for the tuples and transitions of all of them.
LP_MAX_INDICATORS, LP_MAX_TUPLES = 50_000, 20_000
# Values up to which `x in S` is a sum of indicators, and a function of x always a view.
LP_MAX_MEMBERS = 8
# A larger function with at most this many changes of slope gets its convex hull, not a view.
LP_MAX_BENDS = 2
# Views in a chain; and nonzeros that replacing a column by its definition may add.
LP_MAX_VIEW_DEPTH, LP_MAX_FILL = 8, 40
# Values up to which the tables on a variable share its indicators, and not just its column.
LP_MAX_SHARED_VALUES = 64
# A binary table gets exclusions if d * d * e is at most this, for domain sizes d >= e.
LP_MAX_EXCLUSION_WORK = 1 << 16
# Two-valued variables up to which a table becomes clauses; and conflicts that get a clause each.
LP_MAX_CLAUSAL_ARITY, LP_MAX_CONFLICTS = 6, 64
# Tangents below a square.
LP_TANGENTS = 32
# Set operations for growing cliques.
LP_CLIQUE_WORK = 4_000_000
# Vertices of the largest circuit that gets subtour cuts.
LP_MAX_CIRCUIT = 250
# What one round adds: violated rows (and half the active ones), subtour cuts, other cuts, and
# the nonzeros of those.
LP_ROWS_PER_ROUND, LP_SUBTOURS_PER_ROUND = 500, 30
LP_CUTS_PER_ROUND, LP_CUT_NONZEROS_PER_ROUND = 100, 10_000
# A cut has at most this many terms, plus this share of the columns.
LP_CUT_LENGTH, LP_CUT_DENSITY = 300, 0.1
# A cut's largest coefficient, its least distance from the point, and its greatest cosine with
# another of its round.
LP_MAX_CUT_COEFFICIENT, LP_MIN_CUT_DEPTH, LP_MAX_CUT_COSINE = 1 << 16, 1e-3, 0.9
# Rounds of cuts at the root; rounds in a row that may gain too little; and what is too little,
# as a share of what the rounds before gained.
LP_CUT_ROUNDS, LP_CUT_PATIENCE, LP_MIN_CUT_GAIN = 30, 2, 0.01
# A round that gains too little counts once more for each such effort that it took.
LP_CUT_ROUND_EFFORT = 0.05
# Solves without a dual, after which a slack row leaves the simplex.
LP_ROW_AGE = 10
# Work for a call of HiGHS and for an iteration: a constant, and a multiple of the program's size.
LP_WORK_PER_CALL, LP_WORK_PER_CALL_AND_SIZE = 30_000, 25
LP_WORK_PER_ITERATION, LP_WORK_PER_ITERATION_AND_SIZE = 1500, 2.0
# Effort of one call, which can overrun the time limit.
LP_LONGEST_CALL = 0.05
# Conflicts that end a dive; and the unit of the search's restarts.
LP_DIVE_CONFLICTS, LP_RESTART_UNIT = 50, 200
# The share of the fractional columns that a dive rounds before it solves again.
LP_DIVE_BATCH = 0.05
# Effort of the first turn on the whole model, and its factor from turn to turn.
LP_FIRST_TURN, LP_TURN_GROWTH = 0.15, 1.3
# Effort on neighbourhoods, as a share of that. It halves after each turn with no better solution.
LP_NEIGHBOURHOOD_SHARE = 2.0
# Conflicts and effort for one neighbourhood.
LP_NEIGHBOURHOOD_CONFLICTS, LP_NEIGHBOURHOOD_EFFORT = 500, 0.4
# The share of the agreeing columns that it frees at first, and the factor by which that adapts.
LP_FIRST_FREED_SHARE, LP_FREED_GROWTH = 0.1, 1.25

# --- Contraction paths ---

# Further tensors of a bucket that are tried as the partner of its smallest.
CONTRACTION_BUCKET_PARTNERS = 32
# Tensors of the largest network that is solved exactly, in time 3 to that power; at most 20.
CONTRACTION_MAX_EXACT = 12
# Range of the first temperature of a contraction tree, and the last; above 0.
CONTRACTION_FIRST_TEMPERATURE, CONTRACTION_LAST_TEMPERATURE = (0.1, 1.2), 0.04
# Range of the operands of a subtree that is reconfigured; from 2 to 20.
CONTRACTION_OPERANDS = (8, 10)
# Share of the highest cost from which a join is the top of such a subtree.
CONTRACTION_RECONFIGURED_SHARE = 0.03
# Work on reconfiguring without gain, as a share of the annealing before it.
CONTRACTION_RECONFIGURING_SHARE = 0.25
# Steps in a row that find nothing better, for each tensor, after which the search ends.
CONTRACTION_PATIENCE = 2
# Assumed speed of a contraction. With no time limit, the search takes no longer than that would.
CONTRACTION_MULTIPLICATIONS_PER_SECOND = 1e9
