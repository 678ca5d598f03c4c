"""Python's exit, while daemon threads are at work."""

import subprocess
import sys

import pytest

PREAMBLE = """
import atexit, sys, threading, time
{before}
import hypermatch as hm

candy = hm.load("example:candy")

def first(state):
    return state.possible[0]

def stuck(state):
    while True:
        pass

def asleep(state):
    time.sleep(1000)

def stubborn(state):
    while True:
        try:
            while True:
                time.sleep(0.001)
        except BaseException:
            pass

class SlowToGo:
    '''Keeps Python finalising for long enough that every other thread asks for the GIL.'''
    def __del__(self, sleep=time.sleep):
        sleep(0.2)

sys.modules["slow to go"] = SlowToGo()
"""


def ending_of(script, before=""):
    whole = PREAMBLE.format(before=before) + script
    ending = subprocess.run([sys.executable, "-c", whole], capture_output=True, text=True, timeout=120)
    return ending.returncode, ending.stdout, ending.stderr


def in_daemons(call):
    return f"""
def work():
    while True:
        {call}
for _ in range(2):
    threading.Thread(target=work, daemon=True).start()
time.sleep(0.3)
"""


@pytest.mark.parametrize(
    "call",
    [
        "candy.simulate(steps=10**15)",
        "candy.compare(['planner', 'longest'], steps=10**15)",
        "candy.sweep({'d': (2, 3, 3)}, steps=10**15)",
        "candy.solve(states=10**8, precision=1e-12)",
        "candy.recommend(effort=100)",
        "candy.simulate(first, steps=10**15)",
        "candy.compare([first], steps=10**15, threads=2)",
        "candy.solve(first, states=10**8, precision=1e-12)",
        "candy.simulate(stuck)",
        "candy.simulate(asleep)",
        "candy.simulate(stubborn)",
        "candy.simulate(first, steps=10)",
        "hm.load('example:bicycles').analyse()",
        "candy._repr_html_()",
    ],
)
def test_the_exit_is_clean(call):
    assert ending_of(in_daemons(call)) == (0, "", "")


def test_the_status_is_the_scripts_own():
    assert ending_of(in_daemons("candy.simulate(first, steps=10**15)") + "sys.exit(7)") == (7, "", "")


def test_an_exit_handler_can_still_wait_for_a_daemon_thread():
    before = "atexit.register(lambda: (exiting.set(), worker.join()))"
    script = """
exiting = threading.Event()
def work():
    exiting.wait()
    print(sum(hm.Model([[1]], [1]).simulate(first, steps=100).arrived.values()))
worker = threading.Thread(target=work, daemon=True)
worker.start()
"""
    assert ending_of(script, before) == (0, "100\n", "")
