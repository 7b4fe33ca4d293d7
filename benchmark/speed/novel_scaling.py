#!/usr/bin/env python3
"""Merges the generated contigs of many samples and of a tenth of them, and fails if `novel` misses its targets.

Each sample's contigs are stretches of a shared pool of random sequences, on either strand. Each sequence has two
alleles that differ by a SNP, and a few contigs have an error of their own. Times are user plus system seconds.
"""

import random
import sys
import tempfile
from pathlib import Path

from measuring import Cost, Figure, argument_parser, measure, publish, table

POOL_SEQUENCES = 12_000
SEQUENCE_BP = 1250
CONTIGS = 8000
CONTIG_BP = (250, 1250)
ERRORS_PER_CONTIG = 0.01
MAX_MEMORY_MB = 340
MAX_GROWTH_FOR_TEN_TIMES = 12
COMPLEMENTS = str.maketrans("ACGT", "TGCA")


def mutated(bases: str, chance: random.Random) -> str:
    place = chance.randrange(len(bases))
    return bases[:place] + bases[place].translate(COMPLEMENTS) + bases[place:][1:]


def draw_contig(alleles: tuple[str, str], chance: random.Random) -> str:
    length = chance.randint(*CONTIG_BP)
    start = chance.randint(0, SEQUENCE_BP - length)
    bases = chance.choice(alleles)[start:][:length]
    if chance.random() < ERRORS_PER_CONTIG:
        bases = mutated(bases, chance)
    return bases if chance.random() < 0.5 else bases[::-1].translate(COMPLEMENTS)


def write_samples(folder: Path, samples: int) -> list[Path]:
    chance = random.Random(1)
    sequences = ["".join(chance.choices("ACGT", k=SEQUENCE_BP)) for _ in range(POOL_SEQUENCES)]
    pool = [(bases, mutated(bases, chance)) for bases in sequences]
    files = [folder / f"sample{rank + 1}.fa" for rank in range(samples)]
    for file in files:
        contigs = (draw_contig(alleles, chance) for alleles in chance.sample(pool, CONTIGS))
        file.write_text("".join(f">contig{rank}\n{bases}\n" for rank, bases in enumerate(contigs)))
    return files


def merge(svsignal: Path, files: list[Path], folder: Path) -> tuple[Cost, list[str]]:
    """The cost, and a row that tells it."""
    cost = measure([svsignal, "novel", "-t", "1", "--contigs", ",".join(map(str, files)), "-o", folder])
    supercontigs = (folder / "supercontigs.fa").read_text().count(">")
    return cost, [str(len(files)), f"{cost.cpu_seconds:.1f}", f"{cost.peak_megabytes:.0f}", f"{supercontigs:,}"]


def main() -> int:
    parser = argument_parser(__doc__)
    parser.add_argument("--samples", type=int, default=150, help="in the larger cohort")
    parser.add_argument("--zipped", type=int, default=5, help="the files that gzip is timed on; the rest are alike")
    arguments = parser.parse_args()
    with tempfile.TemporaryDirectory() as scratch:
        files = write_samples(Path(scratch), arguments.samples)
        (small, small_row), (large, large_row) = [
            merge(arguments.svsignal, files[:count], Path(scratch) / "merged")
            for count in (len(files) // 10, len(files))
        ]
        zipped = files[: arguments.zipped]
        gzip_seconds = measure(["gzip", "-6", "-c", *zipped]).cpu_seconds * len(files) / len(zipped)
    costs = table(["Samples", "CPU seconds", "Peak MB", "Supercontigs"], small_row, large_row)
    return publish("benchmark/speed/novel_scaling.py", [costs], [
        Figure(f"Merge of {len(files)} samples: peak memory", large.peak_megabytes, " MB", MAX_MEMORY_MB),
        Figure(f"CPU over that of `gzip -6`, scaled from {len(zipped)} files", large.cpu_seconds / gzip_seconds, "", 1),
        Figure("Ten times the samples: CPU", large.cpu_seconds / small.cpu_seconds, "x", MAX_GROWTH_FOR_TEN_TIMES),
    ], arguments.write)


if __name__ == "__main__":
    sys.exit(main())
