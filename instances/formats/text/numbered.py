"""Lines of whole numbers, in formats whose nodes are numbered from 1."""

from collections.abc import Iterator

import numpy as np

from biconpart.instances.errors import InputError


def split_lines(text: str) -> Iterator[tuple[int, list[str]]]:
    return enumerate(map(str.split, text.split("\n")), 1)


def integers(words: list[str], line: int) -> list[int]:
    try:
        return list(map(int, words))
    except ValueError:
        raise InputError(f"line {line} should hold whole numbers: {' '.join(words)[:60]!r}") from None


def places(numbers: list[int], size: int) -> np.ndarray:
    if numbers and not 1 <= min(numbers) <= max(numbers) <= size:
        wrong = min(numbers) if min(numbers) < 1 else max(numbers)
        raise InputError(f"there is a node {wrong}, but nodes are numbered from 1 to {size}")
    return np.array(numbers, np.int64) - 1
