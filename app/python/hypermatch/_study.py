"""Studies as values, so that their parts can run on other computers."""

from collections.abc import Iterable
from typing import Any

from hypermatch._answer import Answer
from hypermatch._call import Call, Path
from hypermatch._model import Model
from hypermatch._records import InputError, Record


class Study:
    """A sweep or, with no `vary`, a comparison, that has not been run. It takes their keywords, and can be pickled."""

    def __init__(self, model: Model, **keywords: Any) -> None:
        self._model = model.copy()
        self._keywords = keywords
        # A slip is refused here, and not on a worker.
        Call(self._command(), ["this model"], {**keywords, "against": None})

    def _command(self) -> str:
        return "compare" if self._keywords.get("vary") is None else "sweep"

    def run(self) -> Answer:
        return self._model._run(self._command(), **self._keywords)

    def split(self, parts: int) -> list["Study"]:
        """Shares a sweep's points among so many studies. Give their answers to `merge`."""
        if self._command() != "sweep" or "shard" in self._keywords or parts < 1:
            raise InputError("only a whole study that varies a number can be split, into one part or more")
        for key in ("out", "plot", "trace"):
            if self._keywords.get(key):
                raise InputError(f"with {key}, every part would write the same file. Leave it out")
        return [Study(self._model, **self._keywords, shard=(k + 1, parts)) for k in range(parts)]

    def __repr__(self) -> str:
        return f"hypermatch.Study({self._model!r}, {', '.join(f'{k}={v!r}' for k, v in self._keywords.items())})"


def merge(answers: Iterable[Answer], *, out: Path | None = None) -> Answer:
    """Joins the answers of a study's parts into that of the whole, and refuses if any is missing or of another study.

    Its `table` is the CSV text of the whole sweep, which is written to `out` if that is given. A policy of your own
    is known here only by its name, so give different ones different names.
    """
    parts = list(answers)
    if not parts or not all(isinstance(part, Answer) and part._table for part in parts):
        raise InputError("merge takes the answers of a sweep's parts")
    names = [f"shard {k + 1}" for k in range(len(parts))]
    call = Call("merge", [names], {"out": out})
    for name, part in zip(names, parts, strict=True):
        call.native.give_table(name, part._table)
        call.protect(part._origins)
    with call.working() as native:
        table = native.run().table
    rows = sorted((row for part in parts for row in part.rows), key=lambda row: row.point)
    warnings = list(dict.fromkeys(warning for part in parts for warning in part.warnings))
    whole = Answer(Record(parts[0].to_dict(), rows=rows, warnings=warnings, table=table), parts[0]._classes)
    whole._measure, whole._origins = parts[0]._measure, parts[0]._origins
    return whole
