"""Run on a system that has only Python and the wheel. Each part needs a different library from inside the wheel."""

import pathlib
import re

import hypermatch as hm

triangle = hm.Model([[1, 1, 0], [1, 0, 1], [0, 1, 1]], rates=[3, 4, 5])
assert triangle.check().verdict == "stabilisable"


def longest(state):
    return max(state.possible, key=lambda e: state.queues @ state.incidence[:, e])


# One queue waits at a time, as a birth-and-death chain, whose mean is 2.3.
assert abs(triangle.simulate(policy=longest, steps=10**6, seed=1).mean_total_queue - 2.3) < 0.05
assert len(triangle.compare(policies=["planner", longest], replications=10).to_pandas()) == 2
assert hm.load("example:bicycles").analyse().hilbert_basis

# Without Graphviz, the classes of a line would stand in two rows.
line = hm.Model.from_rules("-> a @ 1\na -> b\nb -> c\nc ->")
assert len(set(re.findall(r'cy="(.*?)"', line._repr_html_()))) == 1

pathlib.Path("gbk.csv").write_bytes("class,e\n轮子,1\n".encode("gbk"))
assert hm.load("gbk.csv", encoding="GBK").classes == ["轮子"]
line.report("report.html")
print("The wheel works.")
