"""The catalogue of constraints: for each class, the code that reads, writes and solves it.

An entry names functions by their paths, and each is imported when a run first needs it. So a run
loads only the constraints that it uses, and no layer imports another through this module.
docs/extending.md walks through a new entry.
"""

from typing import NamedTuple

from tdsolve._registry import Registry


class Entry(NamedTuple):
    """The functions for one class of constraints, each as `module.name` within `PACKAGES`."""

    # The XCSP3 element. Classes that share an element name the same reader, which picks the class.
    # `<intension>`, `<extension>` and the meta-constraints have none: `templates` and `output`
    # handle them, since they come in groups or hold other constraints.
    tag: str | None = None
    # (ElementReader) -> the constraint.
    reader: str | None = None
    # (constraint, ElementWriter) -> the content of its element.
    writer: str | None = None
    # (constraint) -> the attributes of its element, if it has any.
    attributes: str | None = None
    # (Builder, constraint) rewrites it into flat constraints. A class that is always flat has none.
    rule: str | None = None
    # (Engine, flat constraint) posts its propagators. A class that is rewritten away has none.
    propagator: str | None = None
    # (Encoder, flat constraint) adds its clauses. With none, they are generated on demand.
    encoding: str | None = None
    # (Reason, flat constraint, one of its propagators) -> the `Explainer` of that propagator, or
    # None. With none, all the domains of the propagator's scope are the reason.
    explainer: str | None = None
    # (Store, flat constraint) -> its solution densities, or None.
    density: str | None = None
    # (Linearizer, flat constraint) adds its rows. With none, the relaxation leaves it out.
    relaxation: str | None = None
    # (Assignment, flat constraint) -> its violation measures. With none, its predicate is called.
    measure: str | None = None


PACKAGES = {
    "reader": "tdsolve.formats.xcsp.xcsp3",
    "writer": "tdsolve.formats.xcsp.xcsp3",
    "attributes": "tdsolve.formats.xcsp.xcsp3",
    "rule": "tdsolve.rewrite",
    "propagator": "tdsolve.consistency",
    "encoding": "tdsolve.sat.encodings",
    "explainer": "tdsolve.learning.explainers",
    "density": "tdsolve.consistency.densities",
    "relaxation": "tdsolve.relaxation.rows",
    "measure": "tdsolve.local_search.measures",
}

# By the path of the class within tdsolve.
CATALOGUE = {
    # Expressions, tables and automata
    "model.constraints.generic.Intension": Entry(
        rule="expressions.intension.lower_intension",
    ),
    "model.constraints.generic.Extension": Entry(
        rule="globals.tables.lower_extension",
        propagator="propagators.table.post.post_extension",
        explainer="tables.table_explainer",
        encoding="tables.encode_extension",
        density="providers.table_density",
        relaxation="tables.relax_extension",
        measure="tables.measure_table",
    ),
    "model.constraints.generic.Membership": Entry(
        writer="writers.write_membership",
        rule="globals.tables.lower_membership",
    ),
    "model.constraints.generic.Instantiation": Entry(
        tag="instantiation",
        reader="readers.read_instantiation",
        writer="fields.write",
        rule="globals.tables.lower_instantiation",
    ),
    "model.constraints.generic.Clause": Entry(
        tag="clause",
        reader="readers.read_clause",
        writer="writers.write_clause",
        rule="expressions.logic.lower_clause",
    ),
    "model.constraints.generic.Regular": Entry(
        tag="regular",
        reader="readers.read_regular",
        writer="writers.write_automaton",
        rule="globals.automata.lower_automaton",
        propagator="propagators.table.regular.post_regular",
        explainer="regular.RegularExplainer",
        encoding="regular_circuit.encode_regular",
        density="providers.regular_density",
        relaxation="tables.relax_regular",
        measure="tables.measure_regular",
    ),
    "model.constraints.generic.Mdd": Entry(
        tag="mdd",
        reader="readers.read_mdd",
        writer="writers.write_automaton",
        rule="globals.automata.lower_automaton",
    ),
    "model.constraints.hybrid.HybridTable": Entry(
        writer="writers.write_hybrid_table",
        attributes="writers.hybrid_table_attributes",
        rule="globals.hybrid_tables.lower_hybrid_table",
    ),
    "model.constraints.meta.MetaConstraint": Entry(
        rule="reification.meta.lower_meta",
    ),
    # Comparisons
    "model.constraints.comparison.AllDifferent": Entry(
        tag="allDifferent",
        reader="readers.read_all_different",
        writer="fields.write",
        rule="globals.all_different.lower_all_different",
        propagator="propagators.all_different.post.post_all_different",
        explainer="all_different.AllDifferentExplainer",
        encoding="counting.encode_all_different",
        density="providers.all_different_density",
        relaxation="counting.relax_all_different",
        measure="counting.measure_all_different",
    ),
    "model.constraints.comparison.AllDifferentLists": Entry(
        tag="allDifferent",
        reader="readers.read_all_different",
        writer="writers.write_lists",
        rule="globals.all_different.lower_lists",
        propagator="propagators.all_different.lists.post_all_different_lists",
    ),
    "model.constraints.comparison.AllDifferentMatrix": Entry(
        tag="allDifferent",
        reader="readers.read_all_different",
        writer="writers.write_all_different_matrix",
        rule="globals.all_different.lower_matrix",
    ),
    "model.constraints.comparison.AllEqual": Entry(
        tag="allEqual",
        reader="readers.read_all_equal",
        writer="fields.write",
        rule="globals.ordering.lower_all_equal",
    ),
    "model.constraints.comparison.AllEqualLists": Entry(
        tag="allEqual",
        reader="readers.read_all_equal",
        writer="writers.write_lists",
        rule="globals.ordering.lower_all_equal_lists",
    ),
    "model.constraints.comparison.Ordered": Entry(
        tag="ordered",
        reader="readers.read_ordered",
        writer="writers.write_ordered",
        rule="globals.ordering.lower_ordered",
    ),
    "model.constraints.comparison.Lex": Entry(
        tag="lex",
        reader="readers.read_lex",
        writer="writers.write_lex",
        rule="globals.ordering.lower_lex",
    ),
    "model.constraints.comparison.Precedence": Entry(
        tag="precedence",
        reader="readers.read_precedence",
        writer="writers.write_precedence",
        rule="globals.ordering.lower_precedence",
        propagator="propagators.ordering.precedence.post_precedence",
        explainer="logic.PrecedenceExplainer",
        encoding="arithmetic.encode_precedence",
        measure="logic.measure_precedence",
    ),
    # Sums and counts
    "model.constraints.counting.Sum": Entry(
        tag="sum",
        reader="readers.read_sum",
        writer="writers.write_sum",
        rule="expressions.linear.lower_sum",
    ),
    "model.constraints.counting.Count": Entry(
        tag="count",
        reader="readers.read_count",
        writer="fields.write",
        rule="globals.counting.lower_count",
        propagator="propagators.counting.among.post_count",
        explainer="counting.AmongExplainer",
        encoding="counting.encode_count",
        relaxation="counting.relax_count",
        measure="counting.measure_count",
    ),
    "model.constraints.counting.NValues": Entry(
        tag="nValues",
        reader="fields.read",
        writer="fields.write",
        rule="globals.counting.lower_n_values",
        propagator="propagators.counting.n_values.post_n_values",
        explainer="counting.NValuesExplainer",
        encoding="counting.encode_n_values",
        relaxation="counting.relax_n_values",
        measure="counting.measure_n_values",
    ),
    "model.constraints.counting.Cardinality": Entry(
        tag="cardinality",
        reader="readers.read_cardinality",
        writer="writers.write_cardinality",
        rule="globals.counting.lower_cardinality",
        propagator="propagators.counting.bin_packing.post_cardinality",
        explainer="counting.BinExplainer",
        encoding="counting.encode_cardinality",
        relaxation="counting.relax_cardinality",
        measure="counting.measure_cardinality",
    ),
    "model.constraints.counting.ValueCount": Entry(
        tag="valueCount",
        reader="fields.read",
        writer="fields.write",
        rule="globals.counting.lower_value_count",
    ),
    "model.constraints.counting.MultisetEqual": Entry(
        tag="multisetEqual",
        reader="readers.read_multiset_equal",
        writer="writers.write_multiset_equal",
        rule="globals.counting.lower_multiset_equal",
    ),
    # Element, extrema, channel and circuit
    "model.constraints.connection.Maximum": Entry(
        tag="maximum",
        reader="fields.read",
        writer="fields.write",
        rule="globals.element.lower_extremum",
    ),
    "model.constraints.connection.Minimum": Entry(
        tag="minimum",
        reader="fields.read",
        writer="fields.write",
        rule="globals.element.lower_extremum",
    ),
    "model.constraints.connection.MaximumArg": Entry(
        tag="maximumArg",
        reader="readers.read_arg_extremum",
        writer="writers.write_arg_extremum",
        attributes="writers.arg_extremum_attributes",
        rule="globals.element.lower_arg_extremum",
    ),
    "model.constraints.connection.MinimumArg": Entry(
        tag="minimumArg",
        reader="readers.read_arg_extremum",
        writer="writers.write_arg_extremum",
        attributes="writers.arg_extremum_attributes",
        rule="globals.element.lower_arg_extremum",
    ),
    "model.constraints.connection.Element": Entry(
        tag="element",
        reader="readers.read_element",
        writer="writers.write_element",
        rule="globals.element.lower_element",
    ),
    "model.constraints.connection.ElementMatrix": Entry(
        tag="element",
        reader="readers.read_element",
        writer="writers.write_element_matrix",
        rule="globals.element.lower_element_matrix",
    ),
    "model.constraints.connection.Channel": Entry(
        tag="channel",
        reader="readers.read_channel",
        writer="writers.write_channel",
        rule="globals.circuit_channel.lower_channel",
        propagator="propagators.connection.channel.post_channel",
        explainer="connection.ChannelExplainer",
        encoding="counting.encode_channel",
        relaxation="counting.relax_channel",
        measure="connection.measure_channel",
    ),
    "model.constraints.connection.ChannelValue": Entry(
        tag="channel",
        reader="readers.read_channel",
        writer="writers.write_channel_value",
        rule="globals.circuit_channel.lower_channel_value",
    ),
    "model.constraints.connection.Circuit": Entry(
        tag="circuit",
        reader="readers.read_circuit",
        writer="writers.write_circuit",
        rule="globals.circuit_channel.lower_circuit",
        propagator="propagators.connection.circuit.post_circuit",
        explainer="circuit.CircuitExplainer",
        encoding="regular_circuit.encode_circuit",
        relaxation="counting.relax_circuit",
        measure="connection.measure_circuit",
    ),
    # Packing and scheduling
    "model.constraints.packing.NoOverlap": Entry(
        tag="noOverlap",
        reader="readers.read_no_overlap",
        writer="writers.write_no_overlap",
        attributes="writers.no_overlap_attributes",
        rule="globals.scheduling.lower_no_overlap",
        propagator="propagators.scheduling.post.post_no_overlap",
        encoding="scheduling.encode_no_overlap",
        explainer="no_overlap.explainer_of",
        measure="scheduling.measure_no_overlap",
    ),
    "model.constraints.packing.Cumulative": Entry(
        tag="cumulative",
        reader="readers.read_cumulative",
        writer="writers.write_cumulative",
        rule="globals.scheduling.lower_cumulative",
        propagator="propagators.scheduling.post.post_cumulative",
        encoding="scheduling.encode_cumulative",
        explainer="cumulative.explainer_of",
        measure="scheduling.measure_cumulative",
    ),
    "model.constraints.packing.BinPacking": Entry(
        tag="binPacking",
        reader="readers.read_bin_packing",
        writer="writers.write_bin_packing",
        rule="globals.counting.lower_bin_packing",
        propagator="propagators.counting.bin_packing.post_bin_packing",
        explainer="counting.BinExplainer",
        encoding="counting.encode_bin_packing",
        relaxation="counting.relax_bin_packing",
        measure="counting.measure_bin_packing",
    ),
    "model.constraints.packing.Knapsack": Entry(
        tag="knapsack",
        reader="readers.read_knapsack",
        writer="writers.write_knapsack",
        rule="expressions.linear.lower_knapsack",
    ),
    "model.constraints.flow.Flow": Entry(
        tag="flow",
        reader="readers.read_flow",
        writer="writers.write_flow",
        rule="globals.flow.lower_flow",
    ),
    # Runs of values
    "model.constraints.runs.ConsecutiveOnes": Entry(
        tag="consecutiveOnes",
        reader="readers.read_consecutive_ones",
        writer="writers.write_list",
        attributes="writers.run_length_attributes",
        rule="globals.run_lengths.lower_consecutive_ones",
    ),
    "model.constraints.runs.ConsecutiveValues": Entry(
        tag="consecutiveValues",
        reader="readers.read_consecutive_values",
        writer="writers.write_list",
        attributes="writers.run_length_attributes",
        rule="globals.run_lengths.lower_consecutive_values",
    ),
    "model.constraints.runs.DifferentConsecutiveLengths": Entry(
        tag="differentConsecutiveLengths",
        reader="fields.read",
        writer="fields.write",
        rule="globals.run_lengths.lower_different_lengths",
    ),
    # Trees and forests
    "model.constraints.trees.SpanningTree": Entry(
        tag="spanningTree",
        reader="graphs.read_spanning_tree",
        writer="graphs.write_graph",
        attributes="graphs.graph_attributes",
        rule="globals.forests.lower_spanning_tree",
    ),
    "model.constraints.trees.AntiArborescence": Entry(
        tag="antiArborescence",
        reader="graphs.read_anti_arborescence",
        writer="graphs.write_anti_arborescence",
        attributes="graphs.anti_arborescence_attributes",
        rule="globals.forests.lower_anti_arborescence",
        propagator="propagators.graphs.post.post_anti_arborescence",
        density="providers.tree_density",
    ),
    "model.constraints.trees.ResourceForest": Entry(
        tag="resourceForest",
        reader="graphs.read_resource_forest",
        writer="graphs.write_resource_forest",
        attributes="graphs.graph_attributes",
        rule="globals.forests.lower_forest",
        propagator="propagators.graphs.post.post_resource_forest",
        density="providers.tree_density",
    ),
    "model.constraints.trees.ProperForest": Entry(
        tag="properForest",
        reader="graphs.read_proper_forest",
        writer="graphs.write_proper_forest",
        attributes="graphs.graph_attributes",
        rule="globals.forests.lower_forest",
        propagator="propagators.graphs.post.post_proper_forest",
    ),
    "model.constraints.trees.TreePartition": Entry(
        tag="treePartition",
        reader="fields.read",
        writer="fields.write",
        rule="globals.forests.lower_tree_partition",
        propagator="propagators.graphs.post.post_tree_partition",
    ),
    # Graph properties
    "model.constraints.graph_properties.GraphProperties": Entry(
        tag="graphProperties",
        reader="graphs.read_graph_properties",
        writer="graphs.write_graph_properties",
        attributes="graphs.graph_attributes",
        rule="globals.final_digraphs.lower_graph_properties",
        propagator="propagators.graphs.post.post_graph_class",
    ),
    "model.constraints.graph_properties.GraphParameter": Entry(
        propagator="propagators.graphs.post.post_graph_parameter",
    ),
    "model.constraints.graph_properties.Group": Entry(
        tag="groups",
        reader="graphs.read_groups",
        writer="graphs.write_group",
        rule="globals.final_digraphs.lower_group",
    ),
    "model.constraints.graph_properties.Stretch": Entry(
        tag="stretch",
        reader="graphs.read_stretch",
        writer="graphs.write_stretch",
        rule="globals.final_digraphs.lower_stretch",
    ),
    # Written in Python by users
    "model.constraints.custom.Predicate": Entry(
        rule="globals.custom.lower_predicate",
        propagator="propagators.custom.post_custom",
    ),
    "model.constraints.custom.PlugIn": Entry(
        rule="globals.common.lower_terms",
        propagator="propagators.custom.post_custom",
    ),
    # Only in flat models
    "model.flat.Linear": Entry(
        rule="expressions.linear.lower_linear",
        propagator="propagators.arithmetic.linear.post_linear",
        explainer="linear.LinearExplainer",
        encoding="arithmetic.encode_linear",
        density="providers.sum_density",
        relaxation="arithmetic.relax_linear",
        measure="arithmetic.measure_linear",
    ),
    "model.flat.FlatClause": Entry(
        rule="expressions.literals.lower_flat_clause",
        propagator="propagators.logic.post.post_clause",
        explainer="logic.ClauseExplainer",
        encoding="arithmetic.encode_clause",
        relaxation="clauses.relax_clause",
        measure="logic.measure_clause",
    ),
    "model.flat.Parity": Entry(
        propagator="propagators.logic.parity.post_parity",
        encoding="arithmetic.encode_parity",
        measure="logic.measure_parity",
    ),
    "model.flat.Operation": Entry(
        propagator="propagators.arithmetic.post.post_operation",
        explainer="arithmetic.operation_explainer",
        encoding="arithmetic.encode_operation",
        relaxation="arithmetic.relax_operation",
        measure="arithmetic.measure_operation",
    ),
    "model.flat.FlatElement": Entry(
        propagator="propagators.connection.element.post_element",
        explainer="connection.ElementExplainer",
        encoding="arithmetic.encode_element",
        relaxation="arithmetic.relax_element",
        measure="connection.measure_element",
    ),
    "model.flat.LexLess": Entry(
        propagator="propagators.ordering.lex.post_lex",
        explainer="logic.LexExplainer",
        encoding="arithmetic.encode_lex",
        measure="logic.measure_lex",
    ),
    "model.flat.DisjunctivePair": Entry(
        propagator="propagators.scheduling.disjunctive.post_disjunctive_pair",
        encoding="scheduling.encode_disjunctive_pair",
        explainer="no_overlap.PairExplainer",
        measure="scheduling.measure_pair",
    ),
    "model.flat.OptionalPair": Entry(
        propagator="propagators.scheduling.disjunctive.post_optional_pair",
        encoding="scheduling.encode_optional_pair",
        explainer="no_overlap.PairExplainer",
        measure="scheduling.measure_pair",
    ),
    "model.flat.HalfReified": Entry(
        propagator="propagators.half_reified.post_half_reified",
        encoding="reification.encode_half_reified",
    ),
    "consistency.closures.isolation.Isolated": Entry(
        propagator="closures.isolation.post_isolated",
    ),
}


class Column(Registry):
    """One field of the catalogue. It maps a class of constraints, or a tag, to the function."""

    def __init__(self, field: str, by_tag: bool = False) -> None:
        paths = {
            entry.tag if by_tag and entry.tag else cls.rpartition(".")[2]: getattr(entry, field)
            for cls, entry in CATALOGUE.items()
            if getattr(entry, field)
        }
        super().__init__(PACKAGES[field], paths)

    def has(self, key: str | type) -> bool:
        return (key if isinstance(key, str) else key.__name__) in self.places


READERS = Column("reader", by_tag=True)
WRITERS = Column("writer")
ATTRIBUTES = Column("attributes")
RULES = Column("rule")
PROPAGATORS = Column("propagator")
ENCODINGS = Column("encoding")
EXPLAINERS = Column("explainer")
DENSITIES = Column("density")
RELAXATIONS = Column("relaxation")
MEASURES = Column("measure")
