#!/usr/bin/env python3
"""Measures how `extract` and `call` grow with the genome, and fails if they miss a target.

The genome and its alignments are repeated, up to chromosomes of 250 Mb. They are streamed to `extract` without
compression, so its time is less than for a BAM file. `tile_genome`, which repeats them, must lie beside svsignal, as
it does in the build folder. For a human's size, TMPDIR needs 10 GB.
"""

import subprocess
import sys
import tempfile
from dataclasses import dataclass
from pathlib import Path

from measuring import Cost, Figure, argument_parser, best_of, measure, publish, table

LONGEST_CONTIG_BP = 250_000_000
HUMAN_GENOME_BP = 3_100_000_000


@dataclass
class Genome:
    svsignal: Path
    reference: Path
    bam: Path

    def contig_lengths(self) -> list[int]:
        return [int(line.split("\t")[1]) for line in Path(f"{self.reference}.fai").read_text().splitlines()]

    def measure_copies(self, copies: int, rounds: int) -> tuple[Cost, Cost]:
        """The costs of `extract` and of `call`."""
        per_contig = max(1, LONGEST_CONTIG_BP // max(self.contig_lengths()))
        tile = [str(self.svsignal.with_name("tile_genome")), str(copies), str(per_contig), str(self.reference)]
        extracts, calls = [], []
        with tempfile.TemporaryDirectory() as folder:
            reference, store, vcf = (Path(folder, name) for name in ("ref.fa", "sample.signals", "calls.vcf.gz"))
            measure([*tile, reference])
            measure(["samtools", "faidx", reference])
            for _ in range(rounds):
                with subprocess.Popen([*tile, str(self.bam), "-"], stdout=subprocess.PIPE) as reads:
                    extracts.append(measure([self.svsignal, "extract", "-t", "1", "-o", store, "-"], reads.stdout))
                calls.append(measure([self.svsignal, "call", "-t", "1", "-r", reference, "-o", vcf, store]))
        return best_of(extracts), best_of(calls)


def main() -> int:
    parser = argument_parser(__doc__)
    parser.add_argument("bam", type=Path)
    parser.add_argument("-r", "--reference", type=Path, required=True, help="with its .fai")
    parser.add_argument("--rounds", type=int, default=2, help="for the smaller two sizes (default: 2)")
    parser.add_argument("--human", action="store_true", help="also measure the size of a human genome, once")
    arguments = parser.parse_args()
    genome = Genome(arguments.svsignal, arguments.reference, arguments.bam)
    genome_bp = sum(genome.contig_lengths())

    costs = {copies: genome.measure_copies(copies, arguments.rounds) for copies in (1, 10)}
    figures = []
    for stage, once, tenfold in zip(("extract", "call"), costs[1], costs[10]):
        name = f"`{stage}`, ten times the genome"
        figures.append(Figure(f"{name}: CPU", tenfold.cpu_seconds / once.cpu_seconds, "x", 11))
        figures.append(Figure(f"{name}: memory", tenfold.peak_megabytes / once.peak_megabytes, "x", 2))
    if arguments.human:
        copies = -(-HUMAN_GENOME_BP // genome_bp)
        costs[copies] = genome.measure_copies(copies, 1)
        megabytes = max(cost.peak_megabytes for cost in costs[copies])
        figures.append(Figure("A human's size: memory", megabytes, " MB", 2000))

    rows = [[f"{copies * genome_bp / 1e6:,.0f} Mb", *(f"{cost.cpu_seconds:.1f} s, {cost.peak_megabytes:.0f} MB"
                                                      for cost in pair)] for copies, pair in costs.items()]
    sizes = table(["Genome", "`extract`: CPU, memory", "`call`: CPU, memory"], *rows)
    return publish("benchmark/genome_scaling.py", [sizes], figures, arguments.write)


if __name__ == "__main__":
    sys.exit(main())
