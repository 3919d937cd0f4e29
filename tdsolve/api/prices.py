"""Reads the prices that a user gives to `CompiledProblem.best`."""

from __future__ import annotations

from decimal import Decimal
from numbers import Integral, Real
from typing import Any, NamedTuple

from tdsolve.errors import InputError
from tdsolve.formats.decimals import MAX_DECIMALS, in_units
from tdsolve.model.model import Model
from tdsolve.model.terms import Values
from tdsolve.solving.choices import priced_values


class PriceList(NamedTuple):
    """For some values of some variables, a price in `units` of 10^-`decimals`."""

    units: dict[int, dict[int, int]]
    decimals: int

    def total(self, values: Values) -> int | Decimal:
        units = sum([prices.get(values[x], 0) for x, prices in self.units.items()])
        return Decimal(f"{units}e-{self.decimals}") if self.decimals else units


def price_list(model: Model, costs: Any) -> PriceList:
    """Prices stay exact. A float stands for the decimal that it prints as."""
    entries = [
        (x, value, price if type(price) is int else _exact(model, x, price))
        for x, value, price in priced_values(model, costs)
    ]
    exponents = [int(p.as_tuple().exponent) for _, _, p in entries if isinstance(p, Decimal)]
    decimals = max(0, -min(exponents, default=0))
    if decimals > MAX_DECIMALS:
        raise InputError(f"a price has more than {MAX_DECIMALS} decimals: round the prices")
    units: dict[int, dict[int, int]] = {}
    for x, value, price in entries:
        own = units.setdefault(x, {})
        scaled = (
            price * 10**decimals
            if type(price) is int
            else in_units(str(price), decimals, "a price")
        )
        own[value] = own.get(value, 0) + scaled
    return PriceList(units, decimals)


def _exact(model: Model, x: int, price: Any) -> int | Decimal:
    if isinstance(price, Integral):
        return int(price)
    if isinstance(price, Real | Decimal):
        number = Decimal(
            str(price if hasattr(price, "dtype") or isinstance(price, Decimal) else float(price))
        )
        if number.is_finite():
            return number
    raise InputError(f"a price of {model.names[x]} must be a finite number, not {price!r:.50}")
