"""The public calls on a `Problem`: `solve` and its kin, `explain` and `closure`.

`run` carries out one task, and its `findings` check each solution against the model as written.
The commands use it too.
"""


def __getattr__(name: str) -> object:
    """Pickles from an earlier release look for `Result` here."""
    if name != "Result":
        raise AttributeError(f"module 'tdsolve.api' has no attribute {name!r}")
    from tdsolve.api.solve import Result

    return Result
