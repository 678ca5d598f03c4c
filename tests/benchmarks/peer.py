#!/usr/bin/env python3
"""Times hypermatch-cli beside stochastic_matching, which must be importable: peer.py CLI verdict|simulate."""

import itertools
import json
import math
import random
import subprocess
import sys
import tempfile
import time
from collections.abc import Callable
from pathlib import Path

import numpy as np
import stochastic_matching as sm

Columns = list[dict[int, int]]
POLICIES = {"longest": "longest", "fcfm": "fcfm", "virtual-queue": "virtual_queue"}
OUR_STEPS = 30_000_000


def best_seconds(work: Callable[[], object], times: int = 3) -> float:
    """The least of several timings: the others only add what else the machine was doing."""
    timings = []
    for _ in range(times):
        start = time.perf_counter()
        work()
        timings.append(time.perf_counter() - start)
    return min(timings)


class Pair:
    """One model, for both programs. Its rates use every hyperedge equally."""

    def __init__(self, cli: str, folder: str, columns: Columns) -> None:
        classes = 1 + max(max(column) for column in columns)
        self.incidence = np.array([[column.get(v, 0) for column in columns] for v in range(classes)])
        self.rates = self.incidence.sum(axis=1)
        self.cli = cli
        self.path = Path(folder, "model.hmatch")
        edges = [
            {"name": f"e{e}", "weights": {f"c{v}": w for v, w in column.items()}} for e, column in enumerate(columns)
        ]
        self.path.write_text(
            json.dumps(
                {
                    "format": "hypermatch",
                    "version": 1,
                    "hyperedges": edges,
                    "classes": [{"name": f"c{v}"} for v in range(classes)],
                    "arrivals": [{"rate": int(rate), "items": {f"c{v}": 1}} for v, rate in enumerate(self.rates)],
                }
            )
        )

    def peer(self) -> sm.Model:
        return sm.Model(incidence=self.incidence, rates=self.rates.astype(float))

    def ours(self, command: str, *arguments: str) -> dict[str, object]:
        """The whole program: starting, reading the file and printing the answer are all timed."""
        done = subprocess.run(
            [self.cli, command, str(self.path), *arguments, "--json"], capture_output=True, check=True
        )
        answer: dict[str, object] = json.loads(done.stdout)
        return answer

    def our_speed(self, policy: str) -> float:
        return OUR_STEPS / best_seconds(lambda: self.ours("simulate", "--policy", policy, "--steps", str(OUR_STEPS)))

    def peer_speed(self, policy: str) -> float:
        """Over about a second, after a first run that compiles it."""
        model = self.peer()

        def run(steps: int) -> None:
            if not model.run(policy, n_steps=steps, seed=1):
                raise RuntimeError("the peer stopped early")

        run(1000)
        steps = int(200_000 / best_seconds(lambda: run(200_000), 1))
        return steps / best_seconds(lambda: run(steps))


def verdict(cli: str, folder: str) -> None:
    chance = random.Random(1)
    pair = Pair(
        cli,
        folder,
        [{v: chance.randint(1, 3) for v in chance.sample(range(200), chance.randint(2, 4))} for _ in range(1000)],
    )
    theirs = best_seconds(lambda: pair.peer().stabilizable, 2)
    ours = best_seconds(lambda: pair.ours("check"))
    print(
        f"200 × 1,000, {pair.ours('check')['verdict']}: the peer {theirs:.2f} s, check {ours:.3f} s, "
        f"{theirs / ours:.0f} times faster"
    )


def simulate(cli: str, folder: str) -> None:
    graphs = {
        "triangle": [(0, 1), (0, 2), (1, 2)],
        "diamond": [(0, 1), (0, 2), (1, 2), (1, 3), (2, 3)],
        **{f"complete {n}": list(itertools.combinations(range(n), 2)) for n in (20, 50)},
    }
    ratios = []
    print("millions of arrivals a second: ours, the peer's, and the ratio")
    for name, edges in graphs.items():
        pair = Pair(cli, folder, [{u: 1, v: 1} for u, v in edges])
        speeds = {policy: pair.our_speed(policy) for policy in [*POLICIES, "maxweight"]}
        for policy, their_name in POLICIES.items():
            theirs = pair.peer_speed(their_name)
            ratios.append(speeds[policy] / theirs)
            print(f"{name:12} {policy:14} {speeds[policy] / 1e6:6.1f} {theirs / 1e6:6.2f} {ratios[-1]:6.1f}")
        print(f"{name:12} maxweight takes {speeds['longest'] / speeds['maxweight']:.2f} times as long as longest")
    print(f"least ratio {min(ratios):.1f}, geometric mean {math.prod(ratios) ** (1 / len(ratios)):.1f}")


if __name__ == "__main__":
    BENCHMARKS = {"verdict": verdict, "simulate": simulate}
    if len(sys.argv) != 3 or sys.argv[2] not in BENCHMARKS:
        sys.exit(__doc__)
    with tempfile.TemporaryDirectory() as scratch:
        BENCHMARKS[sys.argv[2]](sys.argv[1], scratch)
