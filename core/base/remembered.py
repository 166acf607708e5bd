"""Remembering a function's results by the contents of its arrays, so that a revision redoes only what has moved."""

from __future__ import annotations

import hashlib
from collections.abc import Callable
from functools import lru_cache, wraps
from typing import Any, TypeVar

import numpy as np

Value = TypeVar("Value")


class _Call:
    """Arguments that are compared by their contents. Only their digest outlives the call."""

    def __init__(self, arguments: tuple[Any, ...]) -> None:
        self.arguments, digest = arguments, hashlib.sha256()
        for each in arguments:
            is_array = isinstance(each, np.ndarray)
            digest.update(repr((each.dtype.str, each.shape) if is_array else each).encode())
            digest.update(each.tobytes() if is_array else b"")
        self.digest = digest.digest()

    def __hash__(self) -> int:
        return hash(self.digest)

    def __eq__(self, other: object) -> bool:
        return isinstance(other, _Call) and self.digest == other.digest


def remembered(most: int) -> Callable[[Callable[..., Value]], Callable[..., Value]]:
    """Keep the last `most` results of a pure function of plain values and arrays of numbers.

    A result is handed out again as it is, so an array is made read-only.
    """

    def decorate(function: Callable[..., Value]) -> Callable[..., Value]:
        @lru_cache(most)
        def result_of(call: _Call) -> Value:
            arguments, call.arguments = call.arguments, ()
            result = function(*arguments)
            if isinstance(result, np.ndarray):
                result.flags.writeable = False
            return result

        return wraps(function)(lambda *arguments: result_of(_Call(arguments)))

    return decorate
