#pragma once

#include <cstdint>
#include <filesystem>

#include "benchmark/simulation/cohort.hpp"
#include "benchmark/simulation/planting.hpp"
#include "benchmark/simulation/sequencing.hpp"
#include "libsignal/observer.hpp"

namespace svsignal::simulation {

struct Options {
    std::int64_t seed = 1;
    /// A FASTA file to start from. Without one, `genome` says what to make.
    std::filesystem::path reference;
    GenomeOptions genome;
    /// A VCF whose samples and variants take the place of `variants` and `cohort`.
    std::filesystem::path haplotypes;
    VariantOptions variants;
    CohortOptions cohort;
    /// These have no effect on the reference or the truth.
    ReadOptions reads;
    /// Also keeps the reads as FASTQ, with mates interleaved.
    bool write_fastq = false;
};

struct Summary {
    Position reference_bp = 0;
    std::size_t structural_variants = 0;
    std::size_t samples = 0;
};

/// Fills `folder` with `ref.fa`, `truth.vcf.gz`, `families.ped`, `populations.tsv` and each sample's `NAME.bam`, or
/// `NAME.hap1.bam`, `NAME.hap1.fa` and so on for assemblies. They appear together once all are complete.
Summary simulate(const Options& options, const std::filesystem::path& folder, const Observer& observer = {});

}  // namespace svsignal::simulation
