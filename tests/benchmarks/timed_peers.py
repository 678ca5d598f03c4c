#!/usr/bin/env python3
"""Times hypermatch-cli beside Cimba, SimPy and Ciw, which must be importable: timed_peers.py CLI."""

import json
import random
import subprocess
import sys
import tempfile
import time
from collections.abc import Callable, Generator
from functools import partial
from pathlib import Path
from typing import Any

import cimba
import ciw
import simpy
from cimba import inputs

CASES = Path(__file__).resolve().parent.parent / "cases" / "timed"
# By model: the rate of jobs, the mean time at each bench, and the chance that a job goes round again.
MODELS = {"one bench": (0.8, [1.0], 0.0), "rework": (1.0, [0.5, 0.6], 0.2)}


class OneBench(cimba.Model):
    gap: cimba.Input[float] = inputs.dist.exponential(mean=1 / 0.8)
    work: cimba.Input[float] = inputs.dist.exponential(mean=1)
    queue: cimba.Container
    mean_queue: cimba.Output[float]

    @cimba.process
    def arrive(self) -> None:
        while True:
            cimba.hold(self.gap.next())
            self.queue.put(1)

    @cimba.process
    def serve(self) -> None:
        while True:
            self.queue.get(1)
            cimba.hold(self.work.next())

    @cimba.on_end
    def measure(self) -> None:
        self.mean_queue = self.queue.mean_level()


class Rework(cimba.Model):
    gap: cimba.Input[float] = inputs.dist.exponential(mean=1)
    cutting: cimba.Input[float] = inputs.dist.exponential(mean=0.5)
    testing: cimba.Input[float] = inputs.dist.exponential(mean=0.6)
    luck: cimba.Input[float] = inputs.dist.uniform(low=0, high=1)
    blanks: cimba.Container
    parts: cimba.Container
    mean_queue: cimba.Output[float]

    @cimba.process
    def arrive(self) -> None:
        while True:
            cimba.hold(self.gap.next())
            self.blanks.put(1)

    @cimba.process
    def cut(self) -> None:
        while True:
            self.blanks.get(1)
            cimba.hold(self.cutting.next())
            self.parts.put(1)

    @cimba.process
    def test(self) -> None:
        while True:
            self.parts.get(1)
            cimba.hold(self.testing.next())
            if self.luck.next() < 0.2:
                self.blanks.put(1)

    @cimba.on_end
    def measure(self) -> None:
        self.mean_queue = self.blanks.mean_level() + self.parts.mean_level()


def by_cimba(name: str, length: float) -> float:
    model = OneBench() if name == "one bench" else Rework()
    results = cimba.Experiment(model, replications=1, window=cimba.Window(warmup=0, duration=length), seed=1).run()
    return float(cimba.analysis.summary(results[model].mean_queue).mean[0])


def by_simpy(name: str, length: float) -> float:
    rate, means, again = MODELS[name]
    world = simpy.Environment()
    benches = [simpy.Resource(world) for _ in means]
    waited = 0.0

    def job() -> Generator[Any, Any, None]:
        nonlocal waited
        while True:
            for bench, mean in zip(benches, means, strict=True):
                with bench.request() as turn:
                    since = world.now
                    yield turn
                    waited += world.now - since
                    yield world.timeout(random.expovariate(1 / mean))
            if random.random() >= again:
                return

    def arrive() -> Generator[Any, Any, None]:
        while True:
            yield world.timeout(random.expovariate(rate))
            world.process(job())

    world.process(arrive())
    world.run(until=length)
    return waited / length


def by_ciw(name: str, length: float) -> float:
    rate, means, again = MODELS[name]
    run = ciw.Simulation(
        ciw.create_network(
            arrival_distributions=[ciw.dists.Exponential(rate)] + [None] * (len(means) - 1),
            service_distributions=[ciw.dists.Exponential(1 / mean) for mean in means],
            number_of_servers=[1] * len(means),
            routing=[[0.0, 1.0], [again, 0.0]] if again else [[0.0]],
        )
    )
    run.simulate_until_max_time(length)
    return float(sum(record.waiting_time for record in run.get_all_records()) / length)


def by_hypermatch(folder: str, flags: list[str], name: str, length: float) -> float:
    path = CASES / "rework.hmatch"
    if name == "one bench":
        model = json.loads((CASES / "fixed-time.hmatch").read_text())
        model["hyperedges"][0]["duration"] = {"law": "exponential", "mean": 1}
        path = Path(folder, "bench.hmatch")
        path.write_text(json.dumps(model))
    command = [sys.argv[1], "simulate", str(path), "--time", str(length), "--json", *flags]
    return float(json.loads(subprocess.run(command, capture_output=True, check=True).stdout)["mean_total_queue"])


def main() -> None:
    with tempfile.TemporaryDirectory() as folder:
        programs: dict[str, tuple[Callable[[str, float], float], float]] = {
            "Cimba": (by_cimba, 1e7),
            "Hypermatch, `longest`": (partial(by_hypermatch, folder, ["--policy", "longest"]), 1e7),
            "Hypermatch, `longest`, with waits": (
                partial(by_hypermatch, folder, ["--policy", "longest", "--waits"]),
                1e7,
            ),
            "Hypermatch, `planner`": (partial(by_hypermatch, folder, ["--policy", "planner"]), 1e7),
            "SimPy": (by_simpy, 1e5),
            "Ciw": (by_ciw, 5e4),
        }
        print("| model | program | jobs a second ÷ Cimba's | mean queue |\n| --- | --- | --- | --- |")
        for name in MODELS:
            by_cimba(name, 10)  # so that its compilation is left out
            speeds = dict.fromkeys(programs, 0.0)
            queues = {}
            for _ in range(3):  # in turn, and the best of each, so that a busy moment counts against none
                for program, (run, length) in programs.items():
                    start = time.perf_counter()
                    queues[program] = run(name, length)
                    speeds[program] = max(speeds[program], length / (time.perf_counter() - start))
            for program, speed in speeds.items():
                print(f"| {name} | {program} | {speed / speeds['Cimba']:.3g} | {queues[program]:.2f} |")


if __name__ == "__main__":
    main()
