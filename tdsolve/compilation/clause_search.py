"""Records the counting search on CNF, by giving each literal its part of a diagram for a weight.

Presolve moves the weights of fixed and equivalent variables, and eliminates no variable that has
weights. So the rules that keep only the count never touch a variable of the model.
"""

from __future__ import annotations

from tdsolve import parameters
from tdsolve._native.pausing import Pausable
from tdsolve.compilation.terms import DiagramTerm, TermAlgebra
from tdsolve.counting.clause_rows import formula_from
from tdsolve.counting.counter import FormulaCounter
from tdsolve.counting.encoding import NoEncoding, encoder_of
from tdsolve.counting.formula import Formula
from tdsolve.diagram.builder import DiagramBuilder
from tdsolve.diagram.diagram import Diagram
from tdsolve.model.domain import BOOLEAN, Domain
from tdsolve.solving.query import Query


def compile_by_clauses(query: Query) -> Pausable[Diagram]:
    """Raises LimitError if the model has no encoding that fits."""
    model, options, deadline = query.model, query.options, query.deadline
    degrees = model.constraints.degrees(len(model.domains))
    for x, domain in enumerate(model.domains):
        if degrees[x] and domain.size > parameters.SAT_MAX_DIRECT_VALUES:
            raise NoEncoding(f"{model.names[x]} has too many values for a literal each")
    encoder = yield from encoder_of(model, options.memory, deadline)
    builder = DiagramBuilder(len(model.domains), deadline)
    counter = _RecordingCounter(builder, options.memory, options.seed)
    algebra = counter.algebra
    weighted: list[tuple[int, DiagramTerm, DiagramTerm]] = []  # for a literal and its negation
    constant: DiagramTerm | int = 1
    for x, domain in enumerate(model.domains):
        if domain.size == 1 or not degrees[x]:
            constant *= algebra.leaf(x, domain)
        elif domain.size == 2:
            literal = encoder.variables[x].order().ge_literals[1]
            weighted.append((literal, *algebra.literals(x, domain)))
        else:
            # A decision is on one literal, which therefore is a variable of the diagram too.
            for value, literal in encoder.variables[x].direct().items():
                true, false = algebra.literals(builder.new_variable(), BOOLEAN)
                weighted.append((literal, true * algebra.leaf(x, Domain.of([value])), false))
                deadline.spend(1500)
        deadline.spend(1000)
    formula = formula_from(encoder.cnf)
    del encoder
    formula.factor *= constant
    for literal, true, false in weighted:
        formula.show(abs(literal) - 1)
        formula.weigh(2 * abs(literal) - 2 + (literal < 0), true)
        formula.weigh(2 * abs(literal) - 2 + (literal > 0), false)
        deadline.spend(200)
    yield from counter.count(formula)
    return builder.finish(algebra.node_of(counter.counted()))


class _RecordingCounter(FormulaCounter):
    """A counter whose weights are terms."""

    def __init__(self, builder: DiagramBuilder, memory: int, seed: int) -> None:
        share = parameters.COMPILER_CACHE_SHARE
        super().__init__(int(share * memory), seed, builder.deadline)
        self._builder, self.algebra = builder, TermAlgebra(builder)

    def before_search(self, formula: Formula) -> None:
        """Presolve may show more variables, which others define. They become auxiliaries."""
        for variable in filter(formula.is_shown, range(formula.n)):
            pair = formula.weights.get(variable)
            pair = pair or self.algebra.literals(self._builder.new_variable(), BOOLEAN)
            formula.weights[variable] = self.algebra.placed(pair, variable)
