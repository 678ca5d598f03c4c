"""A progress bar for a notebook or a terminal. It appears only when work takes a while."""

import html
import sys
import time
from typing import Any

SECONDS_BEFORE_SHOWING = 0.5
SECONDS_BETWEEN_UPDATES = 0.2
WIDTH = 72


def in_notebook() -> bool:
    ipython = sys.modules.get("IPython")
    return ipython is not None and hasattr(ipython.get_ipython(), "kernel")


class ProgressBar:
    def __init__(self, wanted: bool) -> None:
        self._wanted = wanted
        self.restart()

    def restart(self) -> None:
        self._due = time.monotonic() + SECONDS_BEFORE_SHOWING
        self._display: Any = None
        self._on_terminal = False

    def show(self, doing: str, share: float | None) -> None:
        if not self._wanted or time.monotonic() < self._due:
            return
        self._due = time.monotonic() + SECONDS_BETWEEN_UPDATES
        if in_notebook():
            value = "" if share is None else f' value="{share:.3f}"'
            self._show_html(f"<progress{value}></progress> {html.escape(doing)}")
        elif sys.stderr is not None and sys.stderr.isatty():
            bar = "" if share is None else f"[{'#' * round(20 * share):<20}] {100 * share:.0f} % "
            print(
                f"\r{bar + (doing or ('' if bar else 'Working')):<{WIDTH}.{WIDTH}}", end="", file=sys.stderr, flush=True
            )
            self._on_terminal = True

    def clear(self) -> None:
        if self._display is not None:
            self._show_html("")
        if self._on_terminal:
            print(f"\r{'':<{WIDTH}}\r", end="", file=sys.stderr, flush=True)

    def _show_html(self, text: str) -> None:
        shown = {"text/html": text, "text/plain": ""}
        if self._display is None:
            self._display = sys.modules["IPython.display"].display(shown, raw=True, display_id=True)
        else:
            self._display.update(shown, raw=True)
