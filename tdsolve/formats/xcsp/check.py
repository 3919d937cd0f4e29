"""Checks a solver's answer against a model: its domains, constraints and stated cost."""

from __future__ import annotations

from unicodedata import normalize

from tdsolve.formats.xcsp.answers import Answer
from tdsolve.formats.xcsp.solutions import costs_text
from tdsolve.model.domain import Domain
from tdsolve.model.model import Model, readable


class Checker:
    """Checks answers to one model. Only a variable in no constraint may go without a value."""

    def __init__(self, model: Model) -> None:
        self._model = model
        self._free = set(model.unconstrained())
        # Reading an answer composes its accents, unless they are escaped.
        self._symbols = {normalize("NFC", s): index for index, s in enumerate(model.symbols)}
        self._symbols.update({symbol: index for index, symbol in enumerate(model.symbols)})

    def judge(self, answer: Answer) -> tuple[str | None, tuple[int, ...]]:
        """What is wrong with the answer, if anything, and otherwise its costs."""
        model = self._model
        values = []
        for number, (name, domain) in enumerate(zip(model.names, model.domains, strict=True)):
            given = answer.values.get(name)
            if given is None and not (number in self._free and domain):
                return f"{name} has no value", ()
            value = domain.low if given is None else self._encoded(number, given)
            if value is None or value not in domain:
                assert given is not None
                return f"{name} = {readable(given)} is outside its domain", ()
            values.append(value)
        if fault := model.violation(values):
            return fault, ()
        costs = model.objective.costs(values) if model.objective else ()
        if answer.costs == costs[: len(answer.costs)]:
            return None, costs
        actual = (
            f"the objective is {costs_text(costs, model)}" if costs else "there is no objective"
        )
        return f"the stated cost is {costs_text(answer.costs, model)}, but {actual}", ()

    def is_partial(self, answer: Answer) -> bool:
        """Whether it leaves out a variable that needs a value."""
        names = enumerate(self._model.names)
        return any(name not in answer.values and x not in self._free for x, name in names)

    def narrowed_to(self, answer: Answer) -> Model:
        """A copy of the model, whose solutions are those that agree with a partial answer."""
        model = self._model.copy()
        for number, name in enumerate(model.names):
            if name in answer.values:
                value = self._encoded(number, answer.values[name])
                model.domains[number] &= Domain.of([] if value is None else [value])
        return model

    def _encoded(self, number: int, given: int | str) -> int | None:
        if number in self._model.symbolic:
            text = str(given)
            return self._symbols.get(text, self._symbols.get(normalize("NFC", text)))
        return given if isinstance(given, int) else None
