#!/usr/bin/env python3
"""Calls a dirty genome and one with half the dirt, and fails if twice the dirt costs much more than twice the CPU.

The samples of a cohort are different draws from one pool of aligned reads. Times are user plus system seconds.
"""

import sys
import tempfile
from functools import partial
from pathlib import Path

from dirty_genome import (LONG, SHORT, Technology, draw_reads, molecules_of, read_chromosome, write_alignments,
                          write_reference)
from measuring import Cost, Figure, argument_parser, measure, measure_sizes_in_turns, publish, table

COHORT_SAMPLES = 10
# One sample takes a second or less, in which the machine's noise does not even out.
ROUNDS_OF_ONE_SAMPLE = 5
SHARE_OF_POOL = 0.8
MAX_GROWTH_FOR_TWICE = 2.5


def make_stores(svsignal: Path, chromosome: str, technology: Technology, dirt: float, reference: Path) -> list[Path]:
    folder = reference.parent / f"{technology.name}-{dirt:g}"
    folder.mkdir(exist_ok=True)
    pool, drawn = folder / "pool.bam", folder / "drawn.bam"
    if not pool.exists():
        molecules = [(bases, depth / SHARE_OF_POOL) for bases, depth in molecules_of(chromosome, dirt)]
        write_alignments(draw_reads(molecules, technology), technology, reference, pool)
    stores = [folder / f"sample{rank}.signals" for rank in range(COHORT_SAMPLES)]
    for seed, store in enumerate(stores, 1):
        measure(["samtools", "view", "-u", "-s", str(seed + SHARE_OF_POOL), "-o", drawn, pool])
        measure([svsignal, "extract", "-t", "1", "-r", reference, "--sample", store.stem, "-o", store, drawn])
    drawn.unlink()
    return stores


def call(svsignal: Path, reference: Path, stores: list[Path]) -> list[Cost]:
    return [measure([svsignal, "call", "-t", "1", "-r", reference, "-o", reference.parent / "calls.vcf.gz", *stores])]


def main() -> int:
    parser = argument_parser(__doc__)
    parser.add_argument("--dirt", type=float, default=1, help="of the dirtier genome (default: 1)")
    parser.add_argument("--rounds", type=int, default=1, help="how often to time each cohort (default: 1)")
    parser.add_argument("--keep", type=Path, metavar="DIR", help="keep the reads there, and reuse earlier ones")
    arguments = parser.parse_args()
    svsignal, chromosome = arguments.svsignal, read_chromosome()
    rows, figures = [], []
    with tempfile.TemporaryDirectory() as scratch:
        reference = (arguments.keep or Path(scratch)) / "ref.fa"
        reference.parent.mkdir(parents=True, exist_ok=True)
        write_reference(chromosome, reference)
        for technology in (SHORT, LONG):
            stores = {halves: make_stores(svsignal, chromosome, technology, halves * arguments.dirt / 2, reference)
                      for halves in (1, 2)}
            for samples, label in ((1, "one sample"), (COHORT_SAMPLES, f"{COHORT_SAMPLES} samples")):
                jobs = {halves: partial(call, svsignal, reference, own[:samples]) for halves, own in stores.items()}
                rounds = arguments.rounds * (1 if samples > 1 else ROUNDS_OF_ONE_SAMPLE)
                [half], [whole] = measure_sizes_in_turns(dict(jobs), rounds).values()
                name = f"{technology.name.capitalize()} reads, {label}"
                rows.append([name, f"{half.cpu_seconds:.1f}", f"{whole.cpu_seconds:.1f}"])
                figures.append(Figure(f"{name}: CPU for twice the dirt", whole.cpu_seconds / half.cpu_seconds, "x",
                                      MAX_GROWTH_FOR_TWICE))
    costs = table(["`call`", "CPU (s), half the dirt", "CPU (s), all of it"], *rows)
    return publish("benchmark/speed/dirt_scaling.py", [costs], figures, arguments.write)


if __name__ == "__main__":
    sys.exit(main())
