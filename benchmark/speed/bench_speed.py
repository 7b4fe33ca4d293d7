#!/usr/bin/env python3
"""Times `svsignal bench` against `bcftools view` on generated call sets, and fails if it misses its targets.

The sets resemble a long-read genome: spelled-out insertions and deletions, often in clusters, and calls that are
shifted, have errors in their bases, are missing or are false. Times are user plus system seconds.
"""

import random
import subprocess
import sys
import tempfile
from pathlib import Path

from measuring import Figure, argument_parser, measure_in_turns, publish

CONTIGS = 24
ROUNDS = 3

HEADER = (
    "##fileformat=VCFv4.2\n"
    + "".join(f"##contig=<ID=chr{contig},length=500000000>\n" for contig in range(CONTIGS))
    + '##INFO=<ID=SVTYPE,Number=1,Type=String,Description="Type">\n'
    '##INFO=<ID=SVLEN,Number=1,Type=Integer,Description="Length">\n'
    '##FORMAT=<ID=GT,Number=1,Type=String,Description="Genotype">\n'
    "#CHROM\tPOS\tID\tREF\tALT\tQUAL\tFILTER\tINFO\tFORMAT\tsample\n"
)


def record(contig: int, position: int, kind: str, bases: str, quality: int) -> str:
    alleles = f"A{bases}\tA" if kind == "DEL" else f"A\tA{bases}"
    return f"chr{contig}\t{position}\t.\t{alleles}\t{quality}\tPASS\tSVTYPE={kind};SVLEN={len(bases)}\tGT\t0/1\n"


def as_called(bases: str, shift: int, rng: random.Random) -> str:
    """The bases as written `shift` further along a tandem repeat, with one error in a hundred."""
    start = shift % len(bases)
    letters = list(bases[start:] + bases[:start])
    for _ in range(len(letters) // 100):
        letters[rng.randrange(len(letters))] = rng.choice("ACGT")
    return "".join(letters)


def write_sets(folder: Path, records: int) -> list[Path]:
    rng = random.Random(records)
    genome = "".join(rng.choices("ACGT", k=1_000_000))
    paths = [folder / "truth.vcf", folder / "calls.vcf"]
    with paths[0].open("w") as truth, paths[1].open("w") as calls:
        truth.write(HEADER)
        calls.write(HEADER)
        for contig in range(CONTIGS):
            position = 0
            for _ in range(records // CONTIGS):
                position += rng.randint(100, 1000) if rng.random() < 0.3 else rng.randint(1000, 50_000)
                size = min(50 + int(rng.lognormvariate(5, 1.5)), 20_000)
                start = rng.randrange(len(genome) - size)
                bases = genome[start:start + size]
                kind = rng.choice(["DEL", "INS"])
                truth.write(record(contig, position, kind, bases, 60))
                shift = rng.choice([0, rng.randint(1, 50)])
                called = as_called(bases, shift, rng) if rng.random() < 0.9 else genome[:max(50, size // 2)]
                calls.write(record(contig, position + shift, kind, called, rng.randrange(60)))
    subprocess.run(["bgzip", "--force", str(paths[0])], check=True)
    subprocess.run(["bgzip", "--force", str(paths[1])], check=True)
    return [path.with_suffix(".vcf.gz") for path in paths]


def main() -> int:
    parser = argument_parser(__doc__)
    parser.add_argument("--records", type=int, default=30_000, help="in each of the smaller sets")
    arguments = parser.parse_args()

    costs = []
    with tempfile.TemporaryDirectory() as folder:
        for records in (arguments.records, 10 * arguments.records):
            truth, calls = write_sets(Path(folder), records)
            costs.append(measure_in_turns({
                "truth": ["bcftools", "view", truth],
                "calls": ["bcftools", "view", calls],
                "bench": [arguments.svsignal, "bench", "-b", truth, "-c", calls, "-o", folder],
            }, ROUNDS))
    small, large = costs
    ratio = small["bench"].cpu_seconds / (small["truth"].cpu_seconds + small["calls"].cpu_seconds)
    return publish("benchmark/speed/bench_speed.py", [], [
        Figure(f"`bench` on two sets of {arguments.records:,} records, CPU over bcftools'", ratio, "", 10),
        Figure("Ten times the records: CPU", large["bench"].cpu_seconds / small["bench"].cpu_seconds, "x", 12),
        Figure("Ten times the records: peak memory", large["bench"].peak_megabytes, " MB", 1000),
    ], arguments.write)


if __name__ == "__main__":
    sys.exit(main())
