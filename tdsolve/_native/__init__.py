"""What the compiled modules build on. Nothing here knows of constraints.

- Data: typed `arrays`, pooled `lists`, operations on `bits`, a `heap`, `union_find`, sorted `rows`,
  `costs` and the random numbers of `rng`.
- Limits: every long loop polls a `deadline`, which checks the clock and the `memory` watch.
  `system` reads what the operating system allows.
"""
