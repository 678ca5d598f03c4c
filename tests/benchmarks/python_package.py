"""Times the Python package beside the command line, and a policy in Python beside a plain loop with the same rule.

python_package.py CLI [MODEL]...
"""

import functools
import random
import subprocess
import sys
import time
import warnings
from collections.abc import Callable
from types import SimpleNamespace

import numpy as np

import hypermatch as hm


def ratio(first: Callable[[], object], second: Callable[[], object]) -> float:
    """Of their best times, in turns."""
    best = [float("inf")] * 2
    for _ in range(5):
        for k, work in enumerate((first, second)):
            start = time.perf_counter()
            work()
            best[k] = min(best[k], time.perf_counter() - start)
    return best[0] / best[1]


def longest(state: hm.State) -> int:
    return max(state.possible, key=lambda e: state.queues @ state.incidence[:, e])


def first_possible(state: hm.State) -> int:
    return state.possible[0]


def plain_loop(model: hm.Model, rule: Callable, steps: int) -> float:
    """For single arrivals and positive weights. It looks only at the hyperedges of the class that has arrived."""
    incidence = model.incidence
    arcs = [[(int(v), float(column[v])) for v in np.flatnonzero(column)] for column in incidence.T]
    uses = [np.flatnonzero(row).tolist() for row in incidence]
    queues, total, area = [0.0] * len(uses), 0.0, 0.0
    state = SimpleNamespace(incidence=incidence)
    for v in random.choices(range(len(uses)), list(map(float, model.rates.values())), k=steps):
        queues[v] += 1
        total += 1
        while possible := [e for e in uses[v] if all(queues[u] >= weight for u, weight in arcs[e])]:
            state.possible = possible
            if rule is longest:
                state.queues = np.array(queues)
            for u, weight in arcs[rule(state)]:
                queues[u] -= weight
                total -= weight
        area += total
    return area / steps


def main() -> None:
    warnings.simplefilter("ignore")
    for name in sys.argv[2:] or ["example:triangle", "example:candy"]:
        model = hm.load(name)
        words = [sys.argv[1], "simulate", name, "--policy", "longest", "--steps", "2e7", "--json"]
        built_in = ratio(
            functools.partial(model.simulate, "longest", steps=2e7),
            functools.partial(subprocess.run, words, capture_output=True, check=True),
        )
        print(f"{name}: the built-in longest takes {built_in:.2f} times as long as on the command line")
        for rule in (longest, first_possible):
            own = ratio(
                functools.partial(model.simulate, rule, steps=100000),
                functools.partial(plain_loop, model, rule, 100000),
            )
            print(f"  {rule.__name__} in Python takes {own:.2f} times as long as a plain loop")


if __name__ == "__main__":
    main()
