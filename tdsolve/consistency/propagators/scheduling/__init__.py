"""Propagators for scheduling and packing: `cumulative` and `noOverlap`.

A task is *optional* while its length, or in cumulative its height, may still be 0.

| constraint | propagator | its rules, on a copy of the bounds |
| --- | --- | --- |
| cumulative | `timetable` | `profile` |
| cumulative, redundant | `energy` | `energy_windows` |
| noOverlap on a line | `edge_finding` | `unary_rules` |
| two tasks and their order | `disjunctive` | |
| noOverlap on boxes | `diffn` | |

The rules stand apart so that explanations can apply them again, to earlier bounds.
"""
