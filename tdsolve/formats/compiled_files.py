"""Chooses the format of a compiled file by its name."""

from __future__ import annotations

from tdsolve._native.deadline import Deadline
from tdsolve.diagram.compiled import CompiledModel
from tdsolve.formats.compression import without_compression
from tdsolve.formats.nnf import format_nnf
from tdsolve.formats.tdc import format_tdc


def is_nnf(path: str) -> bool:
    return without_compression(path).lower().endswith(".nnf")


def content_for(path: str, compiled: CompiledModel, deadline: Deadline) -> bytes:
    return format_nnf(compiled, deadline).encode() if is_nnf(path) else format_tdc(compiled)
