"""Bridges of 1,000 steps in vectorised NumPy, with the same three statistics."""

from fractions import Fraction

import numpy as np
from numpy.typing import NDArray

from timing import Answer, Timed, best_of

STEPS = 1000
# Batches of this size stay in the cache, and are the fastest.
BATCH = 100


def bridges(case: str, samples: int) -> Timed:
    generator = np.random.Generator(np.random.SFC64(1))
    # Shuffling is fastest on machine words.
    signs = np.tile(np.repeat([1, -1], STEPS // 2), (BATCH, 1))

    def batch() -> NDArray[np.int64]:
        jumps = generator.permuted(signs, axis=1) if case == "lattice" else generator.standard_normal((BATCH, STEPS))
        if case == "gaussian":
            jumps -= jumps.mean(axis=1, keepdims=True)
        path = np.zeros((BATCH, STEPS), dtype=jumps.dtype)
        np.cumsum(jumps[:, :-1], axis=1, out=path[:, 1:])
        top = np.maximum.accumulate(path, axis=1)
        record = np.ones((BATCH, STEPS), dtype=bool)
        np.greater(top[:, 1:], top[:, :-1], out=record[:, 1:])
        # Each path starts with a record, so the gaps in the flat array are the ages.
        times = np.flatnonzero(record)
        ages = np.diff(times, append=BATCH * STEPS)
        firsts = np.flatnonzero(times % STEPS == 0)
        counts = np.diff(firsts, append=len(times))
        longest = np.maximum.reduceat(ages, firsts)
        return np.stack([counts, ages[firsts + counts - 1] == longest, longest])

    def show(table: NDArray[np.int64]) -> Answer:
        return [Fraction(float(x)) for row in table for x in (row.mean(), row.std() / samples**0.5)]

    return best_of(lambda: np.hstack([batch() for _ in range(samples // BATCH)]), show)
