"""Draws a small genome with the dirt of a real one, and aligned reads of it."""

import gzip
import random
import subprocess
import sys
from dataclasses import dataclass
from pathlib import Path
from typing import Iterator

CHROMOSOME_X = Path("/usr/share/doc/smalt/test/data/hs37chrXtrunc.fa.gz")
UNIQUE = slice(20_000_000, 20_300_000)
RDNA_UNIT = slice(21_000_000, 21_013_000)
ORGANELLE = slice(22_000_000, 22_016_569)
# Alpha satellite lies on both sides of the centromere's gap. The reference keeps the last of it before the gap.
GAP = slice(58_582_012, 61_682_012)
KEPT_SATELLITE_BP = 20_000
DECOYS = 40
DECOY_BP = 2000
DEPTH = 30

# What a dirt of 1 holds.
SATELLITE_BP = 320_000
ORGANELLE_DEPTH = 5000
RDNA_COPIES = 20
DECOY_COPIES = 2
# Shares of all reads, which the dirt outnumbers.
BACTERIAL_SHARE = 0.05
CHIMERIC_SHARE = 0.02

COMPLEMENTS = str.maketrans("ACGT", "TGCA")


@dataclass
class Technology:
    name: str
    preset: str
    fragment_bp: int
    deviation_bp: int
    error_rate: float
    indel_share: float
    # 0 where a read is a whole fragment.
    paired_read_bp: int = 0


SHORT = Technology("short", "sr", 450, 80, 0.003, 0, paired_read_bp=150)
LONG = Technology("long", "map-hifi", 10_000, 2000, 0.003, 0.5)


def read_chromosome() -> str:
    if not CHROMOSOME_X.exists():
        sys.exit(f"{CHROMOSOME_X} is missing; install smalt-examples")
    with gzip.open(CHROMOSOME_X, "rt") as file:
        return file.read(66_000_000).partition("\n")[2].replace("\n", "").upper()


def turned(bases: str) -> str:
    return bases[::-1].translate(COMPLEMENTS)


def mutated(bases: str, rate: float, indel_share: float, chance: random.Random) -> str:
    pieces, done = [], 0
    while (place := done + int(chance.expovariate(rate))) < len(bases):
        kind = chance.random()
        other = bases[place].translate(COMPLEMENTS)
        pieces += [bases[done:place], other if kind >= indel_share else "" if kind < indel_share / 2 else 2 * other]
        done = place + 1
    return "".join(pieces) + bases[done:]


def rearranged(bases: str, chance: random.Random) -> str:
    """Another copy of a repeat, with small variants and three losses or gains."""
    bases = mutated(bases, 0.01, 0.1, chance)
    for _ in range(3):
        start = chance.randrange(len(bases))
        end = start + chance.randint(50, len(bases) // 10)
        bases = bases[:start] + bases[end:] if chance.random() < 0.5 else bases[:end] + bases[start:]
    return bases


def reference_of(chromosome: str) -> dict[str, str]:
    chance = random.Random(1)
    unique = chromosome[UNIQUE]
    satellite = chromosome[:GAP.start][-KEPT_SATELLITE_BP:]
    chr1 = unique[:100_000] + satellite + unique[100_000:200_000] + chromosome[RDNA_UNIT] + unique[200_000:]
    contigs = {"chr1": chr1, "chrM": chromosome[ORGANELLE]}
    for decoy in range(DECOYS):
        start = chance.randrange(len(unique) - DECOY_BP)
        contigs[f"decoy{decoy}"] = mutated(unique[start:][:DECOY_BP], 0.08, 0.1, chance)
    return contigs


def molecules_of(chromosome: str, dirt: float) -> list[tuple[str, float]]:
    """What is sequenced, and how deeply."""
    chance = random.Random(2)
    reference = reference_of(chromosome)
    arm_bp = int(dirt * SATELLITE_BP / 2)
    decoys = [bases for name, bases in reference.items() if name.startswith("decoy")]
    nuclear = [
        reference["chr1"], chromosome[:GAP.start][-arm_bp:], chromosome[GAP.stop:][:arm_bp],
        "".join(rearranged(chromosome[RDNA_UNIT], chance) for _ in range(round(dirt * RDNA_COPIES))),
        "".join(rearranged(bases, chance) for _ in range(round(dirt * DECOY_COPIES)) for bases in decoys),
    ]
    # Three rounds of the circle, so that reads cross its origin.
    molecules = [(bases, float(DEPTH)) for bases in nuclear] + [(3 * reference["chrM"], dirt * ORGANELLE_DEPTH / 3)]
    bacterial_bp = int(BACTERIAL_SHARE * sum(len(bases) * depth for bases, depth in molecules) / DEPTH)
    return molecules + [("".join(chance.choices("ACGT", k=bacterial_bp)), DEPTH)]


def draw_fragment(bases: str, length: int, chance: random.Random) -> str:
    start = chance.randrange(max(1, len(bases) - length))
    end = start + length
    return bases[start:end] if chance.random() < 0.5 else turned(bases[start:end])


def draw_reads(molecules: list[tuple[str, float]], technology: Technology) -> Iterator[str]:
    """As FASTA records, the two of a pair in a row."""
    chance = random.Random(3)
    sequenced_bp = 2 * technology.paired_read_bp or technology.fragment_bp
    for number, (bases, depth) in enumerate(molecules):
        for rank in range(int(len(bases) * depth / sequenced_bp)):
            length = max(200, int(chance.gauss(technology.fragment_bp, technology.deviation_bp)))
            joint = chance.randrange(length) if chance.random() < CHIMERIC_SHARE else 0
            fragment = draw_fragment(bases, length - joint, chance)
            if joint:
                fragment += draw_fragment(chance.choice(molecules)[0], joint, chance)
            read_bp = technology.paired_read_bp
            for read in (fragment[:read_bp], turned(fragment[-read_bp:])) if read_bp else (fragment,):
                yield f">r{number}.{rank}\n{mutated(read, technology.error_rate, technology.indel_share, chance)}\n"


def write_reference(chromosome: str, path: Path) -> None:
    path.write_text("".join(f">{name}\n{bases}\n" for name, bases in reference_of(chromosome).items()))
    subprocess.run(["samtools", "faidx", path], check=True)


def write_alignments(reads: Iterator[str], technology: Technology, reference: Path, bam: Path) -> None:
    fasta, sam = bam.with_suffix(".fa"), bam.with_suffix(".sam")
    with fasta.open("w") as file:
        file.writelines(reads)
    subprocess.run(["minimap2", "-a", "-x", technology.preset, "-o", sam, reference, fasta], check=True,
                   stderr=subprocess.DEVNULL)
    subprocess.run(["samtools", "sort", "-l", "1", "-o", bam, sam], check=True)
    fasta.unlink()
    sam.unlink()
