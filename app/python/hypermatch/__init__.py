"""Stability and simulation of stochastic hypergraph matching.

Start with `load("example:triangle")`, or build a `Model`. Its methods are the commands of hypermatch-cli, and their
keywords are that program's flags.
"""

from hypermatch._answer import Answer
from hypermatch._commands import examples, policies
from hypermatch._engine import State
from hypermatch._engine import version as __version__
from hypermatch._model import Model, fit, load
from hypermatch._records import InputError
from hypermatch._study import Study, merge

__all__ = [
    "Answer",
    "InputError",
    "Model",
    "State",
    "Study",
    "__version__",
    "examples",
    "fit",
    "load",
    "merge",
    "policies",
]
