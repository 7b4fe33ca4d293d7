#!/usr/bin/env python3
"""Measures svsignal beside samtools, mosdepth, Delly and Sniffles, and fails if it misses a target.

Each figure is from the best of all rounds. The BAM files must have an index, which the peers need.
"""

import os
import sys
import tempfile
from pathlib import Path

from measuring import Command, Cost, Figure, argument_parser, measure_in_turns, publish, table

SAMTOOLS = "samtools view -c"


def stages(svsignal: Path, bam: Path, reference: Path, folder: Path, threads: int) -> dict[str, Command]:
    options: Command = ["-t", str(threads), "-r", reference, "-o"]
    store, whole = folder / "sample.signals", folder / "run"
    return {
        f"extract -t {threads}": [svsignal, "extract", *options, store, bam],
        f"call -t {threads}": [svsignal, "call", *options, folder / "calls.vcf.gz", store],
        # `run` would reuse the store of the last round.
        f"run -t {threads}": ["sh", "-c", 'rm -rf "$0" && exec "$@"', whole, svsignal, "run", *options, whole, bam],
    }


def cost_table(reads: str, costs: dict[str, Cost]) -> str:
    baseline = costs[SAMTOOLS].cpu_seconds
    rows = [[f"`{name}`", f"{cost.cpu_seconds:.1f}", f"{cost.cpu_seconds / baseline:.2f}", f"{cost.wall_seconds:.1f}",
             f"{cost.peak_megabytes:.0f}"] for name, cost in costs.items()]
    return table([reads, "CPU (s)", "CPU over samtools'", "Wall (s)", "Memory (MB)"], *rows)


def short_reads(svsignal: Path, bam: Path, reference: Path, folder: Path, rounds: int) -> tuple[str, list[Figure]]:
    costs = measure_in_turns({
        SAMTOOLS: [*SAMTOOLS.split(), bam],
        **stages(svsignal, bam, reference, folder, 1),
        **stages(svsignal, bam, reference, folder, 2),
        "mosdepth": ["mosdepth", folder / "depth", bam],
        "delly call": ["delly", "call", "-g", reference, "-o", folder / "delly.bcf", bam],
    }, rounds)
    cpu = {name: cost.cpu_seconds for name, cost in costs.items()}
    both = cpu["extract -t 1"] + cpu["call -t 1"]
    store_share = (folder / "sample.signals").stat().st_size / bam.stat().st_size
    return cost_table("Short reads", costs), [
        Figure("`extract`, CPU over samtools'", cpu["extract -t 1"] / cpu[SAMTOOLS], "", 1.5),
        Figure("`extract`, CPU over mosdepth's", cpu["extract -t 1"] / cpu["mosdepth"], "", 1),
        Figure("The store, as a share of the BAM", 100 * store_share, "%", 6),
        Figure("`extract` and `call`, CPU over samtools'", both / cpu[SAMTOOLS], "", 3),
        Figure("`run`, CPU over Delly's", cpu["run -t 1"] / cpu["delly call"], "", 0.5),
        *(Figure(f"`{stage}`, speed-up on two threads",
                 costs[f"{stage} -t 1"].wall_seconds / costs[f"{stage} -t 2"].wall_seconds, "", 1.7, False)
          for stage in ("extract", "call", "run")),
    ]


def long_reads(svsignal: Path, bam: Path, reference: Path, folder: Path, rounds: int) -> tuple[str, list[Figure]]:
    costs = measure_in_turns({
        SAMTOOLS: [*SAMTOOLS.split(), bam],
        **stages(svsignal, bam, reference, folder, 1),
        "sniffles": ["sniffles", "--threads", "1", "--input", bam, "--reference", reference, "--allow-overwrite",
                     "--vcf", folder / "sniffles.vcf"],
    }, rounds)
    ours = [costs["extract -t 1"], costs["call -t 1"]]
    share = sum(cost.cpu_seconds for cost in ours) / costs["sniffles"].cpu_seconds
    return cost_table("Long reads", costs), [
        Figure("Long reads: `extract` and `call`, CPU over Sniffles'", share, "", 1),
        Figure("Long reads: peak memory", max(cost.peak_megabytes for cost in ours), " MB", 400),
    ]


def main() -> int:
    parser = argument_parser(__doc__)
    parser.add_argument("-r", "--reference", type=Path, required=True)
    parser.add_argument("--short", type=Path, metavar="BAM", help="paired short reads")
    parser.add_argument("--long", type=Path, metavar="BAM", help="long reads")
    parser.add_argument("--rounds", type=int, default=3, help="how often to run each command (default: 3)")
    arguments = parser.parse_args()
    if arguments.rounds < 1 or not (arguments.short or arguments.long):
        parser.error("give --short, --long or both, and at least one round")
    # Debian's Sniffles needs Debian's Python.
    os.environ["PATH"] = "/usr/bin:" + os.environ["PATH"]

    tables, figures = [], []
    for compare, bam in ((short_reads, arguments.short), (long_reads, arguments.long)):
        if bam:
            with tempfile.TemporaryDirectory() as folder:
                costs, found = compare(arguments.svsignal, bam, arguments.reference, Path(folder), arguments.rounds)
            tables.append(costs)
            figures += found
    return publish("benchmark/speed/beside_peers.py", tables, figures, arguments.write)


if __name__ == "__main__":
    sys.exit(main())
