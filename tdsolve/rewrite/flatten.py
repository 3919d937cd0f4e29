"""Applies the rules to a whole model. A new constraint adds its line to `_RULES`."""

from tdsolve._native.deadline import Deadline
from tdsolve.model import (
    comparison,
    connection,
    counting,
    generic,
    graph_properties,
    packing,
    runs,
    trees,
)
from tdsolve.model.comparison import AllEqual, Lex, Ordered, Precedence
from tdsolve.model.connection import Element, ElementMatrix, Maximum, Minimum
from tdsolve.model.constraint import Constraint
from tdsolve.model.counting import Sum
from tdsolve.model.custom import PlugIn, Predicate
from tdsolve.model.model import Model
from tdsolve.model.packing import Knapsack
from tdsolve.model.primitives import Linear
from tdsolve.rewrite import (
    automata,
    counters,
    custom,
    distinct,
    expressions,
    final_digraphs,
    forests,
    linear,
    logic,
    occurrences,
    ordering,
    permutations,
    scheduling,
    selection,
    tables,
)
from tdsolve.rewrite.builder import Builder, Infeasible, Rule

_RULES: dict[type[Constraint], Rule] = {
    generic.Intension: expressions.lower_intension,
    generic.Extension: tables.lower_extension,
    generic.Membership: tables.lower_membership,
    generic.Instantiation: tables.lower_instantiation,
    generic.Clause: logic.lower_clause,
    Linear: linear.lower_linear,
    Sum: linear.lower_sum,
    Knapsack: linear.lower_knapsack,
    AllEqual: ordering.lower_all_equal,
    Ordered: ordering.lower_ordered,
    Lex: ordering.lower_lex,
    Precedence: ordering.lower_precedence,
    Minimum: selection.lower_extremum,
    Maximum: selection.lower_extremum,
    Element: selection.lower_element,
    ElementMatrix: selection.lower_element_matrix,
    Predicate: custom.lower_predicate,
    PlugIn: custom.lower_plug_in,
    generic.Regular: automata.lower_automaton,
    generic.Mdd: automata.lower_automaton,
    comparison.AllDifferent: distinct.lower_all_different,
    comparison.AllDifferentLists: distinct.lower_lists,
    comparison.AllDifferentMatrix: distinct.lower_matrix,
    counting.Count: occurrences.lower_count,
    counting.NValues: occurrences.lower_n_values,
    counting.Cardinality: occurrences.lower_cardinality,
    counting.ValueCount: occurrences.lower_value_count,
    counting.MultisetEqual: occurrences.lower_multiset_equal,
    packing.BinPacking: occurrences.lower_bin_packing,
    connection.Channel: permutations.lower_channel,
    connection.ChannelValue: permutations.lower_channel_value,
    connection.Circuit: permutations.lower_circuit,
    packing.Cumulative: scheduling.lower_cumulative,
    packing.NoOverlap: scheduling.lower_no_overlap,
    runs.ConsecutiveOnes: counters.lower_consecutive_ones,
    runs.ConsecutiveValues: counters.lower_consecutive_values,
    runs.DifferentConsecutiveLengths: counters.lower_different_lengths,
    trees.SpanningTree: forests.lower_spanning_tree,
    trees.AntiArborescence: forests.lower_anti_arborescence,
    trees.ResourceForest: forests.lower_forest,
    trees.ProperForest: forests.lower_forest,
    trees.TreePartition: forests.lower_tree_partition,
    graph_properties.GraphProperties: final_digraphs.lower_graph_properties,
    graph_properties.Group: final_digraphs.lower_group,
    graph_properties.Stretch: final_digraphs.lower_stretch,
}


def new_builder(source: Model, consistency: str, deadline: Deadline) -> Builder:
    """A builder with the source's variables and no constraint yet. Raises Infeasible."""
    if not all(source.domains):
        raise Infeasible
    return Builder(source, _RULES, expressions.define, consistency, deadline)


def flatten(source: Model, consistency: str, deadline: Deadline, share: bool = True) -> Builder:
    """Rewrites the constraints, but not the objective. Raises Infeasible.

    The declared variables keep their numbers. Each flat constraint has the name and line of its
    source. Without `share`, no auxiliary variable serves two source constraints.
    """
    builder = new_builder(source, consistency, deadline)
    flat = builder.model.constraints
    # Narrow domains make for smaller tables and fewer auxiliary variables.
    for constraint in sorted(source.constraints, key=lambda c: not _only_narrows(c)):
        first = len(flat)
        builder.post(constraint)
        for place in range(first, len(flat)):
            flat[place].name, flat[place].line = constraint.name, constraint.line
        if not share:
            builder.known.clear()
    return builder


def _only_narrows(constraint: Constraint) -> bool:
    if isinstance(constraint, generic.Intension):
        return len(constraint.scope()) <= 1
    return isinstance(constraint, generic.Membership | generic.Instantiation)
