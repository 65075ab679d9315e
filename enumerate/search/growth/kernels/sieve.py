"""The tree counts that a network of the wanted shape can have, once its battery is off."""

from typing import Any

from enumerate.search.growth.kernels.aim import Sieve
from kirchhoff.kernels.support.jit import inlined, kernel
from kirchhoff.kernels.support.simd import pointer, prefetch


@kernel("growth")
def mark_multiples(sieve: Sieve, steps: Any) -> None:
    bits = pointer(sieve.bits)
    for step in steps:
        for trees in range(step, sieve.end + 1, step):
            bits[_byte_of(sieve, trees)] |= 1 << (trees & 7)


@inlined
def passes(sieve: Sieve, trees: int) -> int:
    """1 or 0."""
    trees = min(trees, sieve.end)
    return int(pointer(sieve.bits)[_byte_of(sieve, trees)] >> (trees & 7) & 1)


@inlined
def expect(sieve: Sieve, trees: int) -> None:
    prefetch(pointer(sieve.bits), _byte_of(sieve, min(trees, sieve.end)))


@inlined
def _byte_of(sieve: Sieve, trees: int) -> int:
    return trees >> 3 & (sieve.bits.size - 1)
