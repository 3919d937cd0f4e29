"""The propagation engine: domains that backtrack, and the loop that filters them to a fixpoint.

- `store` holds the domains and the trail. `value_index` numbers the values of each domain.
- `event_log` notes each change with its cause, for clause learning.
- `engine` queues the changes, and wakes what subscribes to them.
- `propagator` is the base class of a constraint's filtering. `delta_propagator` adds the values
  lost since the last run, and `domain_ops` has shared operations on domains.
- `binary`, `clauses` and `nogoods` each filter all constraints of their kind at once, in arrays,
  with no propagator objects.
- `negative_cycle` and `diophantine` refute the systems on which bounds converge slowly.
- `representation` chooses between a bitset and an interval for each domain.

Nothing here imports a propagator.
"""
