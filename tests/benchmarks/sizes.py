"""Times each command at 20, 200 and 2,000 classes, in verdicts on the same model.

sizes.py CLI [--window BENCHMARKS] [--kinds KIND...] [--sizes N...] [--commands NAME...] [--limit SECONDS]
    [--no-python]

Each row has the processor time through the command line and through Python. With the program `benchmarks`, it also
times the window.
"""

import argparse
import json
import random
import resource
import subprocess
import sys
import tempfile
from pathlib import Path
from typing import Any

Json = dict[str, Any]

KINDS = ["market", "patient", "random", "line"]
# The words on the command line, and the same in Python.
COMMANDS = {
    "check": ("check m.hmatch", "model.check()"),
    "analyse": ("analyse m.hmatch", "model.analyse()"),
    "simulate": ("simulate m.hmatch --steps 1e5", "model.simulate(steps=1e5)"),
    "compare": ("compare m.hmatch --policies longest,maxweight --steps 1e5", "model.compare(TWO, steps=1e5)"),
    "sweep": (
        "sweep m.hmatch --vary k=0.9:1:3 --policy longest --steps 1e5",
        "model.sweep({'k': (0.9, 1, 3)}, policy='longest', steps=1e5)",
    ),
    "recommend": ("recommend m.hmatch --effort 0.1", "model.recommend(effort=0.1)"),
    "solve": ("solve m.hmatch", "model.solve()"),
    "fit": ("fit log.csv --model m.hmatch", "hm.fit('log.csv', model=model)"),
    "convert": ("convert m.hmatch m.pnml", "model.save('m.pnml')"),
    "report": ("report m.hmatch --out r.html", "model.report('r.html')"),
}
PYTHON_START = "import hypermatch as hm; TWO = ['longest', 'maxweight']; model = hm.load('m.hmatch'); "


def weights_of(kind: str, size: int, chance: random.Random) -> list[dict[int, int]]:
    if kind == "random":
        return [
            {v: chance.randint(1, 3) for v in [e % size, *chance.sample(range(size), chance.randint(1, 3))]}
            for e in range(3 * size)
        ]
    half = size // 2
    if kind == "line":  # each stage adds a bought part to what the last one made, and each part can be returned
        stages = [{k: 1, half + k: -1} | ({half + k - 1: 1} if k % 10 else {}) for k in range(half)]
        return stages + [{half + k: 1} for k in range(9, half, 10)] + [{k: 1} for k in range(half)]
    # Each buyer suits three sellers nearby, and can share one with the next buyer.
    pairs = [{half + k: 1, (k + step) % half: 1} for k in range(half) for step in (0, 1, chance.randint(2, 6))]
    return pairs + [{half + k: 1, half + (k + 1) % half: 1, k: 1} for k in range(half)]


def generated(kind: str, size: int) -> tuple[Json, list[float]]:
    """A model and its rates. A market is overloaded, and loses items. The others are stabilisable."""
    chance = random.Random(size)
    columns = weights_of(kind, size, chance)
    classes: list[Json] = [{"name": f"c{v}"} for v in range(size)]
    hyperedges: list[Json] = [
        {"name": f"e{e}", "weights": {f"c{v}": weight for v, weight in column.items()}}
        for e, column in enumerate(columns)
    ]
    rates = [0.0] * size
    for column in columns:
        used = 1 if kind == "line" else chance.randint(1, 4)
        for v, weight in column.items():
            rates[v] += used * weight / 8
    if kind == "line":
        for each in classes:
            each["cost"] = chance.randint(1, 3)
    if kind == "market":
        rates = [chance.randint(4, 12) / 8 for _ in rates]
        for each in classes:
            each |= {"cost": chance.choice([0.5, 1]), "patience": {"law": "exponential", "mean": chance.randint(1, 4)}}
        for each in hyperedges:
            each["reward"] = chance.randint(1, 20)
    arrivals = [{"rate": rate if v else f"{rate} * k", "items": {f"c{v}": 1}} for v, rate in enumerate(rates) if rate]
    head = {"format": "hypermatch", "version": 3, "time": "continuous", "parameters": [{"name": "k", "value": 1}]}
    return head | {"classes": classes, "hyperedges": hyperedges, "arrivals": arrivals}, rates


def write_files(folder: Path, kind: str, size: int) -> None:
    model, rates = generated(kind, size)
    (folder / "m.hmatch").write_text(json.dumps(model))
    chance = random.Random(1)
    now, rows, total = 0.0, ["time,class"], sum(rates)
    for v in chance.choices(range(size), rates, k=100000):
        now += chance.expovariate(total)
        rows.append(f"{now:.6f},c{v}")
    (folder / "log.csv").write_text("\n".join(rows) + "\n")


def processor_seconds(words: list[str], folder: Path, limit: float) -> float | None:
    """None if it had not ended at the limit."""
    before = resource.getrusage(resource.RUSAGE_CHILDREN)
    try:
        done = subprocess.run(words, cwd=folder, capture_output=True, text=True, timeout=limit, check=False)
    except subprocess.TimeoutExpired:
        return None
    if done.returncode:
        sys.exit(f"{words} failed: {done.stderr}")
    after = resource.getrusage(resource.RUSAGE_CHILDREN)
    return after.ru_utime + after.ru_stime - before.ru_utime - before.ru_stime


def main() -> None:
    parser = argparse.ArgumentParser()
    parser.add_argument("cli", type=Path)
    parser.add_argument("--window", type=Path)
    parser.add_argument("--kinds", nargs="+", choices=KINDS, default=KINDS)
    parser.add_argument("--sizes", nargs="+", type=int, default=[20, 200, 2000])
    parser.add_argument("--commands", nargs="*", choices=list(COMMANDS), default=list(COMMANDS))
    parser.add_argument("--limit", type=float, default=120)
    parser.add_argument("--no-python", action="store_true")
    given = parser.parse_args()
    cli = str(given.cli.resolve())
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        for kind in given.kinds:
            for size in given.sizes:
                write_files(folder, kind, size)
                verdict = processor_seconds([cli, "check", "m.hmatch"], folder, 3600) or 1
                print(f"{kind}, {size} classes: a verdict takes {verdict:.2f} s", flush=True)
                for command in given.commands:
                    words, call = COMMANDS[command]
                    ways = [[cli, *words.split()], [sys.executable, "-c", PYTHON_START + call]]
                    times = [processor_seconds(way, folder, given.limit) for way in ways[: 1 if given.no_python else 2]]
                    cells = ["over the limit" if t is None else f"{t:.2f} s = {t / verdict:.1f}" for t in times]
                    print(f"  {command:10}", *(f"{cell:>20}" for cell in cells), flush=True)
                if given.window:
                    subprocess.run([given.window, "pages", folder / "m.hmatch", str(given.limit)], check=False)


if __name__ == "__main__":
    main()
