"""Puts generated models that mix all the features through every command. None may crash, hang or lose an item.

mixed_models.py CLI FIRST_SEED HOW_MANY

A model that fails is left in the present folder, as mixed-SEED.hmatch.
"""

import json
import random
import subprocess
import sys
import tempfile
from collections import Counter
from fractions import Fraction
from pathlib import Path
from typing import Any

Json = dict[str, Any]

SECONDS_FOR_A_COMMAND = 300
NAMES = ["rider", "car", "part 6", "O−", "轮子", "a<b>", "=kit", "50% mix"]
SIZES = [
    *[1] * 8,
    2,
    0.5,
    {"law": "poisson", "mean": 2},
    {"law": "geometric", "mean": 1.5},
    {"law": "table", "values": [1, 4], "weights": [3, 1]},
    {"law": "gamma", "mean": 1, "variance": 2},
]
PATIENCES = [2, {"law": "exponential", "mean": 3}, {"law": "uniform", "min": 0.5, "max": 4}]
SCHEDULES = [
    {"times": [0, 7, 10], "factors": [0.5, "3 * k", 1], "period": 24},
    {"times": [0, 8], "factors": [0, 1.5], "period": 24},
    {"times": [5, 20], "factors": [2, 1]},
]


class Fault(Exception):
    pass


def some_of(chance: random.Random, share: float, **choices: list[Any]) -> Json:
    return {key: chance.choice(values) for key, values in choices.items() if chance.random() < share}


def mixed_model(chance: random.Random) -> Json:
    names = chance.sample(NAMES, chance.randint(2, 6))
    continuous = chance.random() < 0.7
    classes = [
        {"name": name}
        | some_of(chance, 0.2, initial=[1, 6], cost=[0, 0.5, 4], capacity=[0, 3, 20], penalty=[1, 10])
        | some_of(chance, 0.35 * continuous, patience=PATIENCES)
        for name in names
    ]
    hyperedges = []
    rates = dict.fromkeys(names, 0.0)
    for number in range(len(names) + chance.randint(0, 3)):
        first, *others = chance.sample(names, chance.randint(1, min(3, len(names))))
        weights = {first: chance.choice([1, 1, 2])} | {v: chance.choice([1, 1, 1, 2, 3, -1, -0.95]) for v in others}
        rules = {"when": [f"[{first}] > 2 * k", f"[{names[0]}] < 9"], "score": [f"min([{first}], 5) - k"]}
        extras = some_of(chance, 0.3, reward=[1, 5, -1], priority=[1, 2], **rules)
        hyperedges.append({"name": f"e{number}", "weights": weights} | extras)
        for name, weight in weights.items():  # so that many of the models are stabilisable
            rates[name] += weight * (1 + number % 3)
    arrivals = []
    for name, rate in rates.items():
        kind = chance.choice(["batch"] * 12 + ["flow", "gamma", "inverse-gaussian"]) if continuous else "batch"
        size = chance.choice(SIZES) if kind == "batch" else 1
        mean = size.get("mean", 1.75) if isinstance(size, dict) else size
        source = {"kind": kind, "rate": round(rate / mean * chance.uniform(0.9, 1.1), 1), "items": {name: size}}
        source |= {"variance": 1} if kind in ("gamma", "inverse-gaussian") else {}
        arrivals += [source | some_of(chance, 0.15 * continuous, schedule=SCHEDULES)] if rate > 0.2 else []
    arrivals.append({"rate": "k / 4", "items": dict.fromkeys(names[:2], 1)})
    return {
        "format": "hypermatch",
        "version": 3,
        "time": "continuous" if continuous else "discrete",
        "parameters": [{"name": "k", "value": 1, "min": 0, "max": 3}],
        "classes": classes,
        "hyperedges": hyperedges,
        "arrivals": arrivals,
    } | some_of(chance, 0.5, unit=["hour", "day"])


def check_items(model: Json, run: Json) -> None:
    """initial + arrived − G·matchings − lost = buffer, which is never negative."""
    for item in model["classes"]:
        name = item["name"]
        terms = [item.get("initial", 0), run["arrived"].get(name, 0), -run["lost"].get(name, 0)]
        terms += [-edge["weights"].get(name, 0) * run["matchings"].get(edge["name"], 0) for edge in model["hyperedges"]]
        left = run["final_queue"].get(name, 0)
        if left < 0 or abs(sum(map(Fraction, terms)) - Fraction(left)) > 1e-7 * (1 + sum(map(abs, terms))):
            raise Fault(f"{run['policy']} leaves {left} of {name}, where the books say {sum(terms)}")


class Trial:
    def __init__(self, program: str, folder: Path) -> None:
        self.program = program
        self.folder = folder
        self.endings: Counter[tuple[str, str]] = Counter()
        self.policies = [policy["name"] for policy in self.ask("policies")["policies"]]

    def ask(self, line: str, may_refuse: bool = False) -> Json:
        words = [self.program, *line.split(), "--json"]
        try:
            done = subprocess.run(words, cwd=self.folder, capture_output=True, timeout=SECONDS_FOR_A_COMMAND)
        except subprocess.TimeoutExpired:
            raise Fault(f"{line} did not end") from None
        if done.returncode != 0 and not (may_refuse and done.returncode == 2):
            raise Fault(f"{line} ended with {done.returncode}: {done.stderr.decode()[-300:]}")
        self.endings[words[1], "refused" if done.returncode else "answered"] += 1
        return {} if done.returncode else dict(json.loads(done.stdout))

    def put_through(self, model: Json, chance: random.Random) -> None:
        verdict = self.ask("check m.hmatch")["verdict"]
        self.endings["verdict", verdict] += 1
        self.ask("analyse m.hmatch")
        for policy in self.policies:
            quick = {"prices": "--option effort=0.01", "optimal": "--option states=2000"}.get(policy, "")
            line = f"simulate m.hmatch --policy {policy} --steps 1500 {quick} {chance.choice(['', '--waits'])}"
            if run := self.ask(line, may_refuse=True):
                check_items(model, run)
        runs = "m.hmatch --policies longest,planner,custom --replications 2"
        self.ask(f"compare {runs} --steps 500 --set k=2 --against m.hmatch")
        self.ask(f"compare {runs} --time 30 --finite --passes 5 --plot horizon.svg")
        self.ask(f"sweep {runs} --steps 300 --vary k=0.5:2:2 --vary load=1:2:2 --out grid.csv")
        self.ask("merge grid.csv")
        self.ask(f"solve m.hmatch --states 2000 --policy {chance.choice(['optimal', 'longest', 'custom'])}", True)
        self.ask("recommend m.hmatch --effort 0.01 --out best.hmatch", may_refuse=True)
        self.ask("report m.hmatch --out report.html")
        for extension in ["pnml", "csv", "rules", "hif", "py", "tex", "dot"]:
            self.ask(f"convert m.hmatch copy.{extension}", may_refuse=extension == "py")
        if self.ask("check copy.pnml")["verdict"] != verdict:
            raise Fault("the verdict changed on the way through PNML")
        rows = [f"{0.37 * k:.2f},{chance.choice(model['classes'])['name']}" for k in range(300)]
        (self.folder / "log.csv").write_text("\n".join(["time,class", *rows]), encoding="utf-8")
        self.ask("fit log.csv --model m.hmatch --schedules both --out fitted.hmatch", may_refuse=True)
        if run := self.ask("simulate m.hmatch --policy fcfm --replay log.csv", may_refuse=True):
            check_items(model, run)


def main() -> int:
    program, first, how_many = str(Path(sys.argv[1]).resolve()), int(sys.argv[2]), int(sys.argv[3])
    failures = 0
    with tempfile.TemporaryDirectory() as folder:
        trial = Trial(program, Path(folder))
        for seed in range(first, first + how_many):
            chance = random.Random(seed)
            model = mixed_model(chance)
            Path(folder, "m.hmatch").write_text(json.dumps(model))
            try:
                trial.put_through(model, chance)
            except Fault as fault:
                failures += 1
                Path(f"mixed-{seed}.hmatch").write_text(json.dumps(model))
                print(f"seed {seed}: {fault}", flush=True)
    for (command, ending), times in sorted(trial.endings.items()):
        print(f"{command} {ending}: {times}")
    print(f"{failures} of {how_many} models failed")
    return 1 if failures else 0


if __name__ == "__main__":
    sys.exit(main())
