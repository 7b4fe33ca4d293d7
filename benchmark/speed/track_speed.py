#!/usr/bin/env python3
"""Times `svsignal track subtract` against `bedtools unionbedg`, and fails if it misses its targets.

Both read two bedGraphs from a store: its coverage, and its edit distance, which is nearly as dense. To show that memory
is constant, the subtraction also runs on the first tenth of each. Times are user plus system seconds.
"""

import subprocess
import sys
import tempfile
from pathlib import Path

from measuring import Figure, argument_parser, measure_in_turns, publish

ROUNDS = 2
TRACKS = ("coverage", "edit-distance")


def write_tenth(path: Path) -> Path:
    tenth = path.with_suffix(".tenth.bedgraph")
    with path.open("rb") as lines, tenth.open("wb") as output:
        while output.tell() < path.stat().st_size / 10:
            output.writelines(lines.readlines(1 << 16))
    return tenth


def main() -> int:
    parser = argument_parser(__doc__)
    parser.add_argument("store", type=Path)
    arguments = parser.parse_args()
    svsignal = arguments.svsignal

    with tempfile.TemporaryDirectory() as folder:
        paths = [Path(folder, f"{track}.bedgraph") for track in TRACKS]
        for track, path in zip(TRACKS, paths):
            subprocess.run([svsignal, "view", arguments.store, track, "-o", path], check=True)
        costs = measure_in_turns({
            "bedtools": ["bedtools", "unionbedg", "-i", *paths],
            "whole": [svsignal, "track", "subtract", *paths],
            "tenth": [svsignal, "track", "subtract", *map(write_tenth, paths)],
        }, ROUNDS)
    whole = costs["whole"]
    return publish("benchmark/speed/track_speed.py", [], [
        Figure("`track subtract`, CPU over bedtools'", whole.cpu_seconds / costs["bedtools"].cpu_seconds, "", 0.5),
        Figure("Ten times the runs: memory", whole.peak_megabytes / costs["tenth"].peak_megabytes, "x", 1.1),
    ], arguments.write)


if __name__ == "__main__":
    sys.exit(main())
