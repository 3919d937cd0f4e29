"""The presolve loop: it applies the rules that a task allows, until none changes anything."""

from collections.abc import Callable, Collection

from tdsolve._native.deadline import Deadline
from tdsolve.model.constraint import Constraint
from tdsolve.model.flat import Linear
from tdsolve.presolve.disequalities import DisequalityGraph
from tdsolve.presolve.elimination import drop_substitutable, eliminate, substitute
from tdsolve.presolve.merging import merged_tables
from tdsolve.presolve.network import Network
from tdsolve.rewrite.presolved_model import PresolvedModel

# What each rule preserves: every solution, their number, or one solution (a best one, if any).
KEEP_SOLUTIONS = frozenset({"merge", "cliques"})
KEEP_COUNT = KEEP_SOLUTIONS | {"substitution", "symmetry"}
KEEP_ONE = KEEP_COUNT | {"elimination", "substitutable", "machines"}

_LOCAL: dict[str, Callable[[Network, int], bool]] = {
    "substitution": substitute,
    "elimination": eliminate,
    "substitutable": drop_substitutable,
}


def presolve(
    reduction: PresolvedModel, rules: Collection[str], counting: bool, deadline: Deadline
) -> None:
    """Replaces the reduction's model, which is at its fixpoint, if a rule applies.

    The new one is not at its fixpoint. Raises Infeasible. The other rules need `merge`.
    """
    if "merge" not in rules:
        return
    network = Network(reduction, deadline)
    local = [rule for name, rule in _LOCAL.items() if name in rules]
    # Dropping a substitutable value spoils a symmetry, so it waits for the second round.
    _apply_to_fixpoint(network, [rule for rule in local if rule is substitute])
    _apply_to_fixpoint(network, [rule for rule in local if rule is eliminate])
    if "cliques" in rules or "symmetry" in rules:
        graph = DisequalityGraph(network)
        if "symmetry" in rules:
            graph.break_symmetry(counting)
        if "cliques" in rules:
            graph.post_cliques()
    _apply_to_fixpoint(network, local)
    others, network.others = network.others, merged_tables(network.others, deadline)
    if network.changed or len(network.others) < len(others):
        reduction.model = network.model()
    if "machines" in rules and any(map(_may_keep_tasks_apart, network.others)):
        from tdsolve.presolve.machines import with_machines

        reduction.model = with_machines(reduction.model, deadline)


def _may_keep_tasks_apart(constraint: Constraint) -> bool:
    is_reified_sum = isinstance(constraint, Linear) and constraint.flag is not None
    return is_reified_sum or constraint.kind in ("noOverlap", "cumulative")


def _apply_to_fixpoint(network: Network, rules: list[Callable[[Network, int], bool]]) -> None:
    network.touched = dict.fromkeys(range(len(network.links))) if rules else {}
    while network.touched:
        batch, network.touched = network.touched, {}
        for x in batch:
            if network.links[x] and x not in network.locked:
                network.deadline.spend(300 * len(network.links[x]))
                if any(rule(network, x) for rule in rules):
                    network.propagate()
