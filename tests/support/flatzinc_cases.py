"""Random small FlatZinc files on the builtins, and random MiniZinc calls of the mapped globals."""

from itertools import product
from math import prod

from tdsolve.formats.flatzinc.builtins import BUILTINS, CONNECTIVES
from tdsolve.model.annotations import VALUE_SELECTORS, VARIABLE_SELECTORS, Annotations, SearchPhase


def listed(items, brackets="[]"):
    return brackets[0] + ", ".join(str(item).lower() for item in items) + brackets[1]


class Scope:
    """Hands out variables, with a constant or a repeated one now and then."""

    def __init__(self, rng, name, most_tuples=200):
        self.rng, self.name, self.most_tuples = rng, name, most_tuples
        self.domains, self.booleans = [], set()

    def variable(self, low, high, is_boolean=False):
        """The index of a variable, or None for a constant."""
        rng, roll = self.rng, self.rng.random()
        alike = [
            i
            for i, domain in enumerate(self.domains)
            if (i in self.booleans) == is_boolean and low <= domain[0] and domain[-1] <= high
        ]
        room = self.most_tuples // prod(map(len, self.domains))
        if alike and roll < 0.06:
            return rng.choice(alike)
        if roll < 0.14 or room < 2:
            return None
        size = min(high - low + 1, room, rng.randint(3, 5))
        self.booleans |= {len(self.domains)} if is_boolean else set()
        self.domains.append(sorted(rng.sample(range(low, high + 1), size)))
        return len(self.domains) - 1

    def int(self, low=-2, high=3):
        index = self.variable(low, high)
        return str(self.rng.randint(low, high)) if index is None else self.name(index, False)

    def bool(self):
        index = self.variable(0, 1, True)
        return self.rng.choice(["false", "true"]) if index is None else self.name(index, True)

    def assignments(self):
        return product(*self.domains)


# Builtins


def builtin_call(rng, name, scope):
    """The arguments of a call."""
    length = rng.choice([1, 2, 2, 3, 4])
    if rng.random() < 0.1 and not name.endswith(("mum", "element")):
        length = 0
    make = {
        "i": lambda: rng.randint(-3, 3),
        "v": lambda: scope.int(-3, 4),
        "b": scope.bool,
        "s": lambda: rng.choice([listed(rng.sample(range(-3, 5), 4), "{}"), "0..2", "1..0"]),
    }
    signature = BUILTINS[name][0]
    if "_lin_" in name and name != "bool_lin_eq":
        signature = signature[:2] + "i"
    if name == "array_bool_element":
        return [scope.int(-1, 4), listed(rng.random() < 0.5 for _ in range(length)), scope.bool()]
    return [
        make[letter]()
        if letter.islower()
        else listed(make[letter.lower()]() for _ in range(length))
        for letter in signature
    ]


def builtin_item(name, arguments, suffix="", flag="flag"):
    if not suffix and name in CONNECTIVES:
        suffix, flag = "_reif", "true"
    written = name if name in CONNECTIVES and suffix == "_reif" else name + suffix
    return f"constraint {written}{listed([*arguments, flag] if suffix else arguments, '()')};\n"


def declarations(scope):
    """The variables, and last a Boolean `flag`."""
    types = [
        "bool" if i in scope.booleans else listed(domain, "{}")
        for i, domain in enumerate(scope.domains)
    ]
    lines = [f"var {kind}: x{i} :: output_var;\n" for i, kind in enumerate(types)]
    return "".join(lines) + "var bool: flag :: output_var;\n"


def builtin_scope(rng):
    return Scope(rng, lambda index, _: f"x{index}")


def random_flatzinc(rng):
    """A file with a few builtins, for the fuzzer."""
    scope = builtin_scope(rng)
    items = [
        builtin_item(name, builtin_call(rng, name, scope), rng.choice(["", "_reif", "_imp"]))
        for name in rng.sample(sorted(BUILTINS), rng.randint(1, 3))
    ]
    goal = rng.choice(["satisfy", "minimize flag", "maximize flag"])
    return f"{declarations(scope)}{''.join(items)}solve {goal};\n"


def random_search(rng, model):
    """Annotations with two random phases."""
    count = len(model.domains)
    phases = [
        SearchPhase(
            tuple(rng.sample(range(count), rng.randint(1, count))),
            rng.choice(VARIABLE_SELECTORS),
            rng.choice(VALUE_SELECTORS),
        )
        for _ in range(2 * bool(count))
    ]
    return Annotations(range(count, count), tuple(phases))


# Globals


class Arguments:
    """Random arguments of a global, in MiniZinc. Arrays have `n` items, indexed from `first`."""

    def __init__(self, rng, scope):
        self.rng, self.scope, self.int = rng, scope, scope.int
        self.n, self.first = rng.choice([2, 3, 3, 4]), rng.choice([1, 1, 0, -1, 3])
        self.indexes = f"{self.first}..{self.first + self.n - 1}"

    def array(self, items):
        items = list(items)
        return f"array1d({self.first}..{self.first + len(items) - 1}, {listed(items)})"

    def ints(self, low=0, high=3, n=None):
        return self.array(self.int(low, high) for _ in range(self.n if n is None else n))

    def bools(self, n=None):
        return self.array(self.scope.bool() for _ in range(self.n if n is None else n))

    def optional(self):
        tasks = [(self.scope.bool(), self.int(0, 2)) for _ in range(self.n)]
        return self.array(f"if {present} then {start} else <> endif" for present, start in tasks)

    def successors(self):
        return self.ints(self.first - (self.rng.random() < 0.2), self.first + self.n - 1)

    def numbers(self, low, high, n=None):
        return self.array(self.rng.randint(low, high) for _ in range(self.n if n is None else n))

    def number(self, low, high):
        return self.rng.randint(low, high)

    def set(self, low=0, high=3):
        return listed([v for v in range(low, high + 1) if self.rng.random() < 0.6], "{}")

    def cover(self):
        return self.array(self.rng.sample(range(4), 2))

    def matrix(self, cell, rows, columns):
        size = prod(len(range(*map(int, r.split("..")))) + 1 for r in (rows, columns))
        return f"array2d({rows}, {columns}, {listed(cell() for _ in range(size))})"

    def table(self, cell):
        return self.matrix(cell, f"1..{self.number(3, 9)}", self.indexes)

    def automaton(self, symbols, target):
        low = 1 if symbols == "2" else int(symbols[0])
        transitions = self.matrix(target, "1..3", f"{low}..{low + 1}")
        return f"{self.ints(low, low + 2)}, 3, {symbols}, {transitions}, 1, {self.set(1, 3)}"

    def diagram(self, labels):
        edges = listed([*labels(), *labels(), *labels()])
        terms = listed([self.int(0, 3), self.int(0, 3)])
        return f"{terms}, 3, [1, 2, 2], 6, [1, 1, 2, 2, 3, 3], {edges}, [2, 3, 0, 0, 0, 0]"

    def disjoint_labels(self):
        values = self.rng.sample(range(4), 3)
        return listed(values[:1], "{}"), listed(values[1:], "{}")

    def graph(self):
        edges = [(1, 2), (2, 3), *[self.rng.sample(range(1, 4), 2) for _ in range(2)]]
        tails, heads = map(listed, zip(*edges, strict=True))
        weights = listed(self.number(0, 2) for _ in edges)
        return f"3, 4, {tails}, {heads}, {weights}, {listed(self.scope.bool() for _ in edges)}"

    def boxes(self):
        origins = self.matrix(lambda: self.int(0, 2), "1..2", "1..3")
        return f"{origins}, {self.matrix(lambda: self.int(0, 2), '1..2', '1..3')}"

    def rectangles(self):
        lengths = self.ints(0, 2, 3), self.numbers(0, 2, 3)
        return ", ".join([self.ints(0, 2, 3), self.ints(0, 2, 3), *lengths])

    def two(self, make):
        return f"{make(n=self.number(2, 3))}, {make(n=self.number(2, 3))}"

    def lookup(self, cell):
        row, column = self.int(-1, 2), self.int(self.first, self.first + self.n)
        return f"{self.matrix(cell, '0..1', self.indexes)}[{row}, {column}]"

    def branches(self, value):
        tests = [f"{self.scope.bool()} then {value()}" for _ in range(self.number(1, 3))]
        return f"if {' elseif '.join(tests)} else {value()} endif"


# Each is evaluated as an f-string, with `a` an instance of Arguments.
GLOBAL_CALLS = [
    "all_different({a.ints(0, 4)})",
    "alldifferent_except({a.ints()}, {a.set()})",
    "alldifferent_except_0({a.ints()})",
    "among({a.int(0, 3)}, {a.ints()}, {a.set()})",
    *[f"{op}imum_arg({{a.{kind}()}}, {{a.int(a.first, a.first + 3)}})"
      for op in ("max", "min") for kind in ("ints", "bools")],
    "bin_packing({a.number(2, 5)}, {a.ints()}, {a.numbers(0, 3)})",
    "bin_packing_capa({a.numbers(1, 5)}, {a.successors()}, {a.numbers(0, 3)})",
    "bin_packing_load({a.ints(0, 4, 2)}, {a.ints(a.first, a.first + 2)}, {a.numbers(0, 2)})",
    "circuit({a.successors()})",
    "subcircuit({a.successors()})",
    *[f"count_{op}({{a.ints()}}, {{a.int(0, 3)}}, {{a.int(0, 3)}})"
      for op in ("eq", "neq", "leq", "lt", "geq", "gt")],
    "cumulative({a.ints(0, 2)}, {a.ints(0, 2)}, {a.numbers(0, 2)}, {a.number(2, 3)})",
    "cumulative({a.numbers(0, 2)}, {a.numbers(1, 2)}, {a.ints(0, 2)}, {a.int(-1, 4)})",
    "cumulative({a.optional()}, {a.numbers(0, 3)}, {a.numbers(1, 2)}, {a.int(1, 3)})",
    *[f"disjunctive{strict}({{a.{starts}}}, {{a.ints(0, 2)}})"
      for strict in ("", "_strict") for starts in ("ints(0, 4)", "optional()")],
    *[f"diffn{strict}({{a.rectangles()}})" for strict in ("", "_nonstrict")],
    *[f"diffn{strict}_k({{a.boxes()}})" for strict in ("", "_nonstrict")],
    *[f"global_cardinality{closed}({{a.ints()}}, {{a.cover()}}, {counts})"
      for closed in ("", "_closed")
      for counts in ("{a.ints(0, 3, 2)}", "{a.numbers(0, 1, 2)}, {a.numbers(1, 3, 2)}")],
    "inverse({a.successors()}, {a.successors()})",
    "inverse([{a.int(0, 1)}, {a.int(0, 2)}], array1d(0..1, [{a.int(0, 2)}, {a.int(1, 2)}]))",
    "symmetric_all_different({a.successors()})",
    *[f"lex_{op}({{a.two(a.{kind})}})" for op in ("less", "lesseq") for kind in ("ints", "bools")],
    "mdd({a.diagram(a.disjoint_labels)})",
    "mdd_nondet({a.diagram(lambda: [a.set(), a.set()])})",
    "nvalue({a.int(1, 4)}, {a.ints()})",
    *[f"regular({{a.automaton('{s}', lambda: a.number(0, 3))}})" for s in ("2", "3..4")],
    *[f"regular_nfa({{a.automaton('{s}', lambda: a.set(1, 3))}})" for s in ("2", "3..4")],
    "seq_precede_chain({a.ints(-1, 3)})",
    "value_precede({a.number(0, 3)}, {a.number(0, 3)}, {a.ints()})",
    "value_precede_chain({listed(a.rng.sample(range(4), 3))}, {a.ints()})",
    "sort({a.ints(0, 2, 3)}, {a.ints(0, 2, 3)})",
    "table({a.ints(0, 2)}, {a.table(lambda: a.number(0, 2))})",
    "table({a.bools()}, {a.table(lambda: a.rng.random() < 0.5)})",
    "weighted_spanning_tree({a.graph()}, {a.int(0, 4)})",
    "{a.int(0, 3)} = {a.ints()}[{a.int(a.first - 1, a.first + 3)}]",
    "{a.scope.bool()} = {a.bools()}[{a.int(a.first, a.first + 1)}]",
    "{a.int(0, 3)} = {a.lookup(lambda: a.int(0, 3))}",
    "{a.int(0, 3)} = {a.lookup(lambda: a.number(0, 3))}",
    "{a.lookup(a.scope.bool)}",
    "{a.int(0, 3)} = {a.branches(lambda: a.int(0, 3))}",
    "{a.int(0, 3)} = {a.branches(lambda: a.number(0, 3))}",
    "{a.int(-2, 4)} = pow({a.int(-2, 2)}, {a.number(2, 3)})",
    "{a.int(0, 3)} = max({a.ints()}) - min({a.ints(n=2)})",
]  # fmt: skip


def global_call(rng, pattern, scope):
    return eval(f'f"{pattern}"', {"a": Arguments(rng, scope), "listed": listed})
