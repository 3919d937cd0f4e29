"""Splits off the arithmetic operators of a total term."""

from tdsolve.model.bounds import magnitude
from tdsolve.model.domain import Domain
from tdsolve.model.primitives import Linear, Lookup, Operation
from tdsolve.model.terms import Call, Term, Var
from tdsolve.rewrite import linear, logic
from tdsolve.rewrite.builder import Builder
from tdsolve.rewrite.literals import indicator


def split(builder: Builder, term: Call, result: Var | None) -> Var:
    """Makes `result`, or else a new or an existing variable, equal to the term."""
    op, args = term
    if op in ("add", "sub", "neg") or (op == "mul" and _scales(builder, term)):
        return _sum(builder, term, result)
    if op in ("div", "mod"):
        return _sum(builder, _division(builder, *args)[op == "mod"], result)
    if op == "if":
        return _choice(builder, term, result)
    if op == "dist":
        op, args = "abs", (Call("sub", args),)
    elif op == "sqr" or (op == "mul" and len(args) == 2 and args[0] == args[1]):
        op, args = "pow", (args[0], 2)
    elif op == "mul" and len(args) > 2:
        # From the left, as the bounds were checked.
        first = args[0]
        for factor in args[1:-1]:
            first = builder.variable(Call("mul", (first, factor)))
        args = first, args[-1]
    if op == "pow" and isinstance(args[1], int) and args[1] % 2 == 0:
        args = Call("abs", args[:1]), args[1]
    terms = builder.variables(args)
    if op == "abs" and builder.domain(terms[0]).low >= 0:
        return _sum(builder, terms[0], result)
    result = builder.within(result, Domain.between(*builder.bounds(Call(op, terms))))
    builder.emit(Operation(op, terms, result))
    return result


def _scales(builder: Builder, product: Call) -> bool:
    """Whether a factor is constant, which `linearize` takes out."""
    return len(product.args) == 1 or any(
        isinstance(arg, int) or (isinstance(arg, Var) and builder.domain(arg).size == 1)
        for arg in product.args
    )


def _sum(builder: Builder, term: Term, result: Var | None) -> Var:
    weights, constant = linear.linearize(builder, term)
    if result is None and constant == 0 and list(weights.values()) == [1]:
        return next(iter(weights))
    values = linear.image(builder, weights, constant) & Domain.between(*builder.bounds(term))
    result = builder.within(result, values)
    linear.equate(builder, weights, constant, result)
    return result


def _choice(builder: Builder, term: Call, result: Var | None) -> Var:
    test = logic.truth(builder, term.args[0])
    if isinstance(test, bool):
        return _sum(builder, term.args[1 if test else 2], result)
    then, otherwise = builder.variables(term.args[1:])
    result = builder.within(result, builder.domain(then) | builder.domain(otherwise))
    builder.emit(Lookup((otherwise, then), indicator(builder, test), result))
    return result


def _division(builder: Builder, dividend: Term, divisor: Term) -> tuple[Var, Var]:
    """The quotient and the remainder, by x = q * y + r, where r is small and has x's sign."""
    x, y = builder.variables((dividend, divisor))
    if ("division", x, y) not in builder.known:
        q, r = [
            builder.new_variable(Domain.between(*builder.bounds(Call(op, (x, y)))))
            for op in ("div", "mod")
        ]
        low, high = builder.bounds(x)
        if builder.domain(y).size == 1:
            builder.post(Linear((1, -builder.domain(y).low, -1), (x, q, r), "eq", 0))
        else:
            product = builder.new_variable(Domain.between(min(low, 0), max(high, 0)))
            builder.emit(Operation("mul", (q, y), product))
            builder.post(Linear((1, -1, -1), (x, product, r), "eq", 0))
            if magnitude(builder.bounds(r)):
                builder.require(
                    Call("lt", builder.variables((Call("abs", (r,)), Call("abs", (y,)))))
                )
        if low < 0 < high:
            builder.require(Call("or", (Call("lt", (x, 0)), Call("ge", (r, 0)))))
            builder.require(Call("or", (Call("gt", (x, 0)), Call("le", (r, 0)))))
        builder.known["division", x, y] = q, r
    parts: tuple[Var, Var] = builder.known["division", x, y]
    return parts
