"""The strategies: the ways to answer a query, behind one interface that lets them take turns.

`base` defines that interface, and `registry` names them. `portfolio` is `--method auto`, which runs
the ones that `schedule` lists, after a `first_search`.

For any model: `btd` holds BTD and MAC, `cutset` the cycle-cutset method, `tree_clustering` bucket
elimination along an order from `planning`, and `sat` the SAT engine. For sums of costs: `soft` and
`mini_buckets`. For counts: `component_counting`, and with weights `dense_clustering`. `local`,
`lns` and `conflict_subproblem` help the others, and cannot answer alone.
"""
