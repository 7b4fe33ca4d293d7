#!/usr/bin/env python3
"""Measures how `extract` and `call` grow with the genome, and fails if they miss a target.

The genome and its alignments are repeated, up to chromosomes of 250 Mb. They are streamed to `extract` without
compression, so its time is less than for a BAM file. `tile_genome`, which repeats them, must lie beside svsignal, as
it does in the build folder. For a human's size, TMPDIR needs 10 GB.
"""

import argparse
import subprocess
import sys
import tempfile
from dataclasses import dataclass
from pathlib import Path

from measuring import Cost, Figure, argument_parser, measure, measure_sizes_in_turns, publish, table

LONGEST_CONTIG_BP = 250_000_000
HUMAN_GENOME_BP = 3_100_000_000


@dataclass
class RepeatedGenome:
    svsignal: Path
    reference: Path
    reads_command: list[str]

    def measure(self) -> list[Cost]:
        """The costs of `extract` and of `call`."""
        store, vcf = self.reference.with_suffix(".signals"), self.reference.with_suffix(".vcf.gz")
        with subprocess.Popen(self.reads_command, stdout=subprocess.PIPE) as reads:
            extract = measure([self.svsignal, "extract", "-t", "1", "-o", store, "-"], reads.stdout)
        return [extract, measure([self.svsignal, "call", "-t", "1", "-r", self.reference, "-o", vcf, store])]


def contig_lengths(reference: Path) -> list[int]:
    return [int(line.split("\t")[1]) for line in Path(f"{reference}.fai").read_text().splitlines()]


def repeated_genome(arguments: argparse.Namespace, copies: int, folder: str) -> RepeatedGenome:
    per_contig = max(1, LONGEST_CONTIG_BP // max(contig_lengths(arguments.reference)))
    tile = [str(arguments.svsignal.with_name("tile_genome")), str(copies), str(per_contig), str(arguments.reference)]
    reference = Path(folder, f"{copies}.fa")
    measure([*tile, reference])
    measure(["samtools", "faidx", reference])
    return RepeatedGenome(arguments.svsignal, reference, [*tile, str(arguments.bam), "-"])


def main() -> int:
    parser = argument_parser(__doc__)
    parser.add_argument("bam", type=Path)
    parser.add_argument("-r", "--reference", type=Path, required=True, help="with its .fai")
    parser.add_argument("--rounds", type=int, default=2, help="for the smaller two sizes (default: 2)")
    parser.add_argument("--human", action="store_true", help="also measure the size of a human genome, once")
    arguments = parser.parse_args()
    genome_bp = sum(contig_lengths(arguments.reference))

    with tempfile.TemporaryDirectory() as folder:
        jobs = {copies: repeated_genome(arguments, copies, folder).measure for copies in (1, 10)}
        costs = measure_sizes_in_turns(jobs, arguments.rounds)
    figures = []
    for stage, once, tenfold in zip(("extract", "call"), costs[1], costs[10]):
        name = f"`{stage}`, ten times the genome"
        figures.append(Figure(f"{name}: CPU", tenfold.cpu_seconds / once.cpu_seconds, "x", 11))
        figures.append(Figure(f"{name}: memory", tenfold.peak_megabytes / once.peak_megabytes, "x", 2))
    if arguments.human:
        copies = -(-HUMAN_GENOME_BP // genome_bp)
        with tempfile.TemporaryDirectory() as folder:
            costs[copies] = repeated_genome(arguments, copies, folder).measure()
        megabytes = max(cost.peak_megabytes for cost in costs[copies])
        figures.append(Figure("A human's size: memory", megabytes, " MB", 2000))

    rows = [[f"{copies * genome_bp / 1e6:,.0f} Mb", *(f"{cost.cpu_seconds:.1f} s, {cost.peak_megabytes:.0f} MB"
                                                      for cost in pair)] for copies, pair in costs.items()]
    sizes = table(["Genome", "`extract`: CPU, memory", "`call`: CPU, memory"], *rows)
    return publish("benchmark/speed/genome_scaling.py", [sizes], figures, arguments.write)


if __name__ == "__main__":
    sys.exit(main())
