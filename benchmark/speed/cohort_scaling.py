#!/usr/bin/env python3
"""Calls a simulated cohort and a tenth of it with few open files allowed, and fails if `call` misses its targets.

All samples share one set of sites, and one of them carries a deletion of its own, which must be found in that sample
alone. Times are user plus system seconds.
"""

import argparse
import resource
import subprocess
import sys
import tempfile
from pathlib import Path

from measuring import Cost, Figure, argument_parser, measure, measure_sizes_in_turns, publish

CALLERS = "deletion,inversion,duplication,breakend,insertion,novel"
MAX_OPEN_FILES = 256
ROUNDS = 5
# A call may slide this far along sequence that both breakpoints share.
TOLERANCE_BP = 50


def make_stores(arguments: argparse.Namespace, folder: Path) -> list[Path]:
    stores = [folder / f"sample{rank + 1}.signals" for rank in range(arguments.samples)]
    if not stores[-1].exists():
        options = f"--samples {arguments.samples} --length {arguments.length} --depth {arguments.depth} --private 1"
        sites = f"--variants {arguments.length // 5000} --max-size 1000"
        subprocess.run([arguments.svsignal, "simulate", "-o", folder, *options.split(), *sites.split()], check=True)
        for store in stores:
            subprocess.check_call([arguments.svsignal, "extract", "-t", "1", "-o", store, store.with_suffix(".bam")])
    return stores


def carriers_by_place(vcf: Path, condition: str) -> dict[tuple[str, int, int], set[str]]:
    query = ["bcftools", "query", "-i", f'{condition} && GT="alt"', "-f", r"%CHROM %POS %END[ %SAMPLE]\n", str(vcf)]
    rows = [line.split() for line in subprocess.check_output(query, text=True).splitlines()]
    return {(contig, int(start), int(end)): set(carriers) for contig, start, end, *carriers in rows}


def called_carriers(calls: Path, place: tuple[str, int, int]) -> set[str]:
    deletions = carriers_by_place(calls, 'SVTYPE="DEL" && FILTER="PASS"')
    return {
        carrier
        for (contig, start, end), carriers in deletions.items()
        if contig == place[0] and max(abs(start - place[1]), abs(end - place[2])) <= TOLERANCE_BP
        for carrier in carriers
    }


def call(arguments: argparse.Namespace, stores: list[Path], calls: Path) -> Cost:
    listing = calls.with_name("stores.txt")
    listing.write_text("".join(f"{store}\n" for store in stores))
    options = ["-t", str(arguments.threads), "--callers", arguments.callers, "-r", str(calls.with_name("ref.fa"))]
    return measure([arguments.svsignal, "call", *options, "-o", calls, f"@{listing}"])


def figures_of(arguments: argparse.Namespace, folder: Path) -> list[Figure]:
    stores = make_stores(arguments, folder)
    [(place, carriers)] = carriers_by_place(folder / "truth.vcf.gz", "PRIVATE=1").items()
    # The carrier goes first, so that both cohorts hold it.
    stores.sort(key=lambda store: store.stem not in carriers)
    resource.setrlimit(resource.RLIMIT_NOFILE, (MAX_OPEN_FILES, MAX_OPEN_FILES))

    calls = folder / "calls.vcf.gz"
    [tenth], [whole] = measure_sizes_in_turns({
        1: lambda: [call(arguments, stores[:len(stores) // 10], calls)],
        10: lambda: [call(arguments, stores, calls)],
    }, ROUNDS).values()
    if called_carriers(calls, place) != carriers:
        sys.exit(f"the private deletion at {place} was not called in {carriers} alone")
    name = f"`call` on {len(stores):,} samples of {arguments.length // 1000} kb"
    return [Figure(f"{name}, CPU over that for a tenth", whole.cpu_seconds / tenth.cpu_seconds, "x", 12),
            Figure(f"Peak memory, with {MAX_OPEN_FILES} open files allowed", whole.peak_megabytes, " MB", 1000)]


def main() -> int:
    parser = argument_parser(__doc__)
    parser.add_argument("--samples", type=int, default=1000, help="in the larger cohort")
    parser.add_argument("--length", type=int, default=50_000, help="of the genome, in bp")
    parser.add_argument("--depth", type=int, default=15, help="of each sample")
    parser.add_argument("--callers", default=CALLERS, help="as for call")
    parser.add_argument("--threads", type=int, default=2, help="as for call")
    parser.add_argument("--keep", type=Path, metavar="DIR", help="keep the stores here, or reuse those that are")
    arguments = parser.parse_args()
    with tempfile.TemporaryDirectory() as scratch:
        figures = figures_of(arguments, (arguments.keep or Path(scratch)).resolve())
    return publish("benchmark/speed/cohort_scaling.py", [], figures, arguments.write)


if __name__ == "__main__":
    sys.exit(main())
