"""What the benchmark scripts share: timing commands, and setting figures beside their targets."""

import argparse
import os
import re
import subprocess
import sys
import tempfile
import time
from dataclasses import dataclass
from pathlib import Path
from statistics import fmean
from typing import IO, Callable, Optional, Sequence, Union

ROOT = Path(__file__).resolve().parents[2]
Command = Sequence[Union[str, Path]]


@dataclass
class Cost:
    """CPU time is user and system time together. Wall time means something only on an otherwise idle machine."""

    cpu_seconds: float
    wall_seconds: float
    peak_megabytes: float


@dataclass
class Figure:
    name: str
    value: float
    unit: str
    target: float
    is_upper_limit: bool = True

    def is_met(self) -> bool:
        return self.value <= self.target if self.is_upper_limit else self.value >= self.target

    def row(self) -> list[str]:
        value = f"{self.value:.{0 if self.unit == ' MB' else 2}f}{self.unit}"
        target = f"{'at most' if self.is_upper_limit else 'at least'} {self.target:g}{self.unit}"
        return [self.name, value, target if self.is_met() else f"{target}: **missed**"]


def measure(command: Command, stdin: Optional[IO[bytes]] = None) -> Cost:
    """Runs a command quietly, and ends the script with its messages if it fails."""
    words = [str(word) for word in command]
    with tempfile.TemporaryFile() as messages:
        began = time.monotonic()
        try:
            process = subprocess.Popen(words, stdin=stdin, stdout=subprocess.DEVNULL, stderr=messages)
        except FileNotFoundError:
            sys.exit(f"cannot run {words[0]}; build it, or install what tools/packages.txt lists under [benchmark]")
        _, status, usage = os.wait4(process.pid, 0)
        process.returncode = os.waitstatus_to_exitcode(status)
        if process.returncode != 0:
            messages.seek(0)
            sys.exit(f"{messages.read().decode(errors='replace')}'{' '.join(words)}' failed")
    return Cost(usage.ru_utime + usage.ru_stime, time.monotonic() - began, usage.ru_maxrss / 1024)


def best_of(costs: Sequence[Cost]) -> Cost:
    """The least time and the most memory."""
    return Cost(min(cost.cpu_seconds for cost in costs), min(cost.wall_seconds for cost in costs),
                max(cost.peak_megabytes for cost in costs))


def mean_of(costs: Sequence[Cost]) -> Cost:
    """The mean time and the most memory."""
    return Cost(fmean(cost.cpu_seconds for cost in costs), fmean(cost.wall_seconds for cost in costs),
                max(cost.peak_megabytes for cost in costs))


def measure_in_turns(commands: dict[str, Command], rounds: int) -> dict[str, Cost]:
    """The commands take turns, so that they meet the same load on the machine."""
    turns = [{name: measure(command) for name, command in commands.items()} for _ in range(rounds)]
    return {name: best_of([turn[name] for turn in turns]) for name in commands}


def measure_sizes_in_turns(jobs: dict[int, Callable[[], list[Cost]]], rounds: int) -> dict[int, list[Cost]]:
    """The mean cost of each stage of a job, by the job's size.

    A smaller job is run as often as it fits into the largest, so that all meet the machine's drift for as long.
    """
    runs: dict[int, list[list[Cost]]] = {size: [] for size in jobs}
    for _ in range(rounds):
        for size, job in jobs.items():
            runs[size] += [job() for _ in range(max(jobs) // size)]
    return {size: [mean_of(stage) for stage in zip(*runs[size])] for size in jobs}


def table(*rows: Sequence[str]) -> str:
    """In Markdown, with the first row as the heading."""
    lines = [f"| {' | '.join(row)} |" for row in rows]
    return "\n".join([lines[0], "|---" * len(rows[0]) + "|", *lines[1:]])


def figure_table(figures: Sequence[Figure]) -> str:
    return table(["Figure", "Measured", "Target"], *(figure.row() for figure in figures))


def argument_parser(description: Optional[str]) -> argparse.ArgumentParser:
    parser = argparse.ArgumentParser(description=description)
    parser.add_argument("--svsignal", type=lambda path: Path(path).resolve(), default=ROOT / "build" / "svsignal",
                        help="the program to measure (default: build/svsignal)")
    parser.add_argument("--write", action="store_true", help="also replace this script's tables in docs/benchmarks.md")
    return parser


def publish(section: str, tables: Sequence[str], figures: Sequence[Figure], is_for_manual: bool) -> int:
    """Prints the tables and the figures, and gives the exit status: 1 if a target is missed."""
    text = "\n\n".join([*tables, figure_table(figures)])
    print(text)
    if is_for_manual:
        page = ROOT / "docs" / "benchmarks.md"
        start, end = f"<!-- written by {section} -->\n", "\n<!-- end -->"
        pattern = re.compile(f"{re.escape(start)}.*?{re.escape(end)}", re.DOTALL)
        rewritten, count = pattern.subn(lambda _: start + text + end, page.read_text(encoding="utf-8"))
        if count != 1:
            sys.exit(f"{page}: has no place marked {start.strip()}")
        page.write_text(rewritten, encoding="utf-8")
    return int(not all(figure.is_met() for figure in figures))
