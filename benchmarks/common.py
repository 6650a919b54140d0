"""What the benchmarks share: timing, printing and the folder for their pictures."""

import os
import platform
import time
from collections.abc import Callable, Iterable, Sequence
from pathlib import Path

OUT = Path(__file__).with_name("out")


def best_time(work: Callable[[], object], repeats: int = 5) -> float:
    """The least of several runs, after one to warm up."""
    work()
    times = []
    for _ in range(repeats):
        start = time.perf_counter()
        work()
        times.append(time.perf_counter() - start)
    return min(times)


def print_table(header: Sequence[str], rows: Iterable[Sequence[object]]) -> None:
    """As Markdown, ready for the docs."""
    for row in (header, ["---"] * len(header), *rows):
        print("| " + " | ".join(map(str, row)) + " |", flush=True)
    print()


def print_machine() -> None:
    print(f"{os.cpu_count()} cores, {platform.machine()}, {platform.system()}, Python {platform.python_version()}\n")
