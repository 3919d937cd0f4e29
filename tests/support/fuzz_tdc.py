"""Damages compiled files for the fuzzer. Most get a right checksum, so that validation is tried."""

import json
import random
from array import array
from functools import cache

from compiled_questions import check_under, compiled_from
from random_models import random_model

from tdsolve import InputError, LimitError
from tdsolve.formats.tdc import format_tdc, sealed, unsealed
from tdsolve.model.model import Array, Model

_NUMBERS = [0, 1, 2, 3, -1, 7, 2**31 - 1, -(2**31)]
_JUNK = [*_NUMBERS, 2**62, 10**30, None, True, 0.5, "", "x0", "é\n", "maximum", [], [[]], {}]


@cache
def compiled_file(seed):
    rng = random.Random(seed)
    while True:
        model = random_model(rng, most_tuples=100)
        model.arrays = [Array("a", (2,), [0, -1])]
        compiled = compiled_from(model)
        if compiled.count() > 2:
            return format_tdc(compiled._compiled)


def damaged_tdc(rng, content):
    text, arrays = unsealed(content)
    kind, place = rng.random(), rng.randrange(len(content))
    if kind < 0.05:
        return content[:place]
    if kind < 0.15:
        return content[:place] + rng.randbytes(rng.randint(0, 2)) + content[place + 1 :]
    if kind < 0.5:
        return sealed(json.dumps(_changed(rng, json.loads(text))).encode(), bytes(arrays))
    numbers = array("i", bytes(arrays))
    for _ in range(rng.choice([1, 1, 2])):
        i = rng.randrange(len(numbers))
        near = max(min(numbers[i], 10**9), -(10**9)) + rng.choice([-2, -1, 1, 2])
        numbers[i] = rng.choice([near, near, rng.choice(numbers), rng.choice(_NUMBERS)])
    return sealed(text, numbers.tobytes())


def _changed(rng, item):
    """The same JSON value, with one part of it replaced, dropped or repeated."""
    if isinstance(item, dict | list) and item and rng.random() < 0.93:
        key = rng.choice(list(item)) if isinstance(item, dict) else rng.randrange(len(item))
        if rng.random() < 0.1:
            del item[key]
        elif isinstance(item, list) and rng.random() < 0.1:
            item.append(item[key])
        else:
            item[key] = _changed(rng, item[key])
        return item
    return (
        item + rng.choice([-1, 1])
        if type(item) is int and rng.random() < 0.5
        else rng.choice(_JUNK)
    )


def check_consistent(compiled, rng):
    """A file that loads is some set of solutions, and all questions must agree on which."""
    declared = compiled._compiled.declared
    if compiled.count() > 2000 or any(domain.size > 2000 for domain in declared.domains):
        return "read"
    listed = [tuple(solution.values()) for solution in compiled.solutions()]
    assert len(listed) == compiled.count()
    try:
        assert bool(compiled.best()) == bool(listed)
    except (InputError, LimitError):
        return "too costly"
    if declared.symbolic or compiled._compiled.objectives or len(set(listed)) < len(listed):
        return "listed"  # the declared variables may no longer determine the auxiliaries
    check_under(compiled, Model(declared.names, declared.domains), listed, {}, rng)
    return "consistent"
