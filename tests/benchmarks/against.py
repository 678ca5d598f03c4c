"""Times one command of two builds of hypermatch-cli, in turns, and prints how many times faster the second is.

python3 against.py OLD_CLI NEW_CLI ARGUMENT...
"""

import subprocess
import sys
import time


def seconds(program: str, arguments: list[str]) -> float:
    start = time.perf_counter()
    subprocess.run([program, *arguments], check=True, capture_output=True)
    return time.perf_counter() - start


def main() -> None:
    if len(sys.argv) < 4:
        sys.exit(__doc__)
    turns = [[seconds(program, sys.argv[3:]) for program in sys.argv[1:3]] for _ in range(2)]
    old, new = (min(times) for times in zip(*turns, strict=True))
    print(f"{old:.2f} s against {new:.2f} s: {old / new:.2f} times faster")


if __name__ == "__main__":
    main()
