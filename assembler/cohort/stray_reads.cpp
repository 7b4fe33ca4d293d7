#include "assembler/cohort/stray_reads.hpp"

#include <algorithm>

#include <fmt/core.h>

#include "assembler/cohort/sample_assembly.hpp"
#include "assembler/local/overlap.hpp"

namespace svsignal {
namespace {

/// A shorter read has few k-mers to give.
constexpr std::size_t min_read_bp = 50;
/// One k-mer in 2^this stands for the rest, where reads are only counted or recognised.
constexpr int sampling_bits = 3;
/// More reads of one sequence add only errors. This tames satellites and bacteria.
constexpr int max_depth = 100;
constexpr Position store_window_bp = 1'000'000;
/// The scores of BWA-MEM, with the lost match counted in a mismatch.
constexpr int mismatch_penalty = 5;
constexpr int gap_penalty = 6;

std::vector<KmerHash> sampled_kmers(std::string_view bases) {
    std::vector<KmerHash> hashes;
    for_each_kmer(bases, read_kmer_size, [&](int, const RollingKmer& kmer) {
        // Scrambled twice, or the chosen k-mers would crowd into one part of a table.
        if (scramble(scramble(kmer.canonical())) >> (64 - sampling_bits) == 0) hashes.push_back(kmer.canonical());
    });
    return hashes;
}

/// The alignment score over the read's length.
double score_share(const EvidenceRead& read) {
    int score = 0;
    int mismatches = read.edits;
    for (const CigarOperation& operation : read.cigar) {
        if (operation.kind == CigarKind::match) score += operation.length;
        if (operation.kind != CigarKind::insertion && operation.kind != CigarKind::deletion) continue;
        score -= gap_penalty + operation.length;
        mismatches -= operation.length;
    }
    return (score - mismatch_penalty * std::max(0, mismatches)) / static_cast<double>(read.bases.size());
}

bool is_far_from_mate(const EvidenceRead& read, const Sample& sample) {
    const Position reach_bp = sample.libraries[read.library].max_fragment_bp;
    return read.pairing != Pairing::single && !read.region.padded(reach_bp).overlaps(read.mate);
}

struct StrayRead {
    std::uint64_t fragment = 0;
    /// How well the reference explains it, from 0 to 1.
    double fit = 0;
    std::string bases;
};

/// Keeps the reads that fit the reference worst, as many as there is room for.
class Collector {
public:
    explicit Collector(const StrayReadOptions& options)
        : contaminants_(options.contaminants.get()), max_bases_(options.max_bases) {}

    void offer(const EvidenceRead& read, double fit) {
        if (fit >= fit_limit_) return;
        const std::string_view bases = without_poor_tails(read.bases);
        if (bases.size() < min_read_bp || has_low_complexity(bases)) return;
        if ((contaminants_ != nullptr && contaminants_->explain(bases)) || !is_still_shallow(bases)) return;
        reads_.push_back({read.fragment, fit, std::string(bases)});
        bases_ += std::ssize(bases);
        if (bases_ > max_bases_) make_room();
    }

    [[nodiscard]] bool has_overflowed() const { return fit_limit_ <= 1; }
    [[nodiscard]] std::vector<StrayRead> take() { return std::move(reads_); }

private:
    /// Counts the read, unless most of its k-mers have been seen often enough (Brown et al. 2012).
    bool is_still_shallow(std::string_view bases) {
        const std::vector<KmerHash> hashes = sampled_kmers(bases);
        const auto deep = std::ranges::count_if(hashes, [&](KmerHash hash) {
            const std::uint32_t number = kmers_.find(hash);
            return number != KmerTable::absent && depths_[number] >= max_depth;
        });
        if (2 * deep > std::ssize(hashes)) return false;
        for (const KmerHash hash : hashes) {
            const std::uint32_t number = kmers_.insert(hash);
            depths_.resize(kmers_.size());
            if (depths_[number] < max_depth) ++depths_[number];
        }
        return true;
    }

    /// Frees a quarter of the room, so that the sorting is seldom done.
    void make_room() {
        std::ranges::stable_sort(reads_, {}, &StrayRead::fit);
        for (; 4 * bases_ > 3 * max_bases_; reads_.pop_back()) {
            bases_ -= std::ssize(reads_.back().bases);
            fit_limit_ = reads_.back().fit;
        }
    }

    const Contaminants* contaminants_;
    Position max_bases_;
    std::vector<StrayRead> reads_;
    Position bases_ = 0;
    double fit_limit_ = 2;
    KmerTable kmers_{0};
    std::vector<std::uint8_t> depths_;
};

void offer_placed_reads(const Store& store, const StrayReadOptions& options, Collector& collector) {
    for (std::size_t index = 0; index < store.contigs().size(); ++index) {
        const Region extent = store.extent(contig_at(index));
        for (Position start = extent.start; start < extent.end; start += store_window_bp) {
            for (const EvidenceRead& read : store.evidence({extent.contig, start, start + store_window_bp})) {
                if (read.region.start < start || read.bases.empty()) continue;
                const bool is_anchored = !read.is_mapped || read.pairing == Pairing::mate_unmapped;
                const double fit = is_anchored ? 0 : score_share(read);
                if (is_anchored || fit < options.alignment_score_factor || is_far_from_mate(read, store.sample()))
                    collector.offer(read, fit);
            }
        }
    }
}

}  // namespace

Contaminants::Contaminants(std::span<const std::string> sequences) {
    for (const std::string& sequence : sequences) {
        for (const KmerHash hash : sampled_kmers(sequence)) kmers_.insert(hash);
    }
}

bool Contaminants::explain(std::string_view read) const {
    const std::vector<KmerHash> hashes = sampled_kmers(read);
    const auto known =
        std::ranges::count_if(hashes, [&](KmerHash hash) { return kmers_.find(hash) != KmerTable::absent; });
    return known > 0 && 2 * known >= std::ssize(hashes);
}

std::vector<FragmentReads> stray_reads(const Store& store, const StrayReadOptions& options, const Observer& observer) {
    if (store.sample().kind != InputKind::short_reads) return {};
    Collector placed(options);
    offer_placed_reads(store, options, placed);
    Collector unplaced(options);
    store.for_each_unplaced([&](const EvidenceRead& read) { unplaced.offer(read, 0); });
    if (placed.has_overflowed() || unplaced.has_overflowed()) {
        observer.warn(fmt::format(
            "{}: has over {} bases of {} reads, so some are left out and new sequence may be missed; give 'svsignal "
            "novel' "
            "its --contaminants or a higher --max-bases",
            store.path().string(), options.max_bases, unplaced.has_overflowed() ? "unmapped" : "poorly aligned"));
    }

    std::vector<StrayRead> reads = placed.take();
    std::ranges::move(unplaced.take(), std::back_inserter(reads));
    std::ranges::stable_sort(reads, {}, &StrayRead::fragment);
    std::vector<FragmentReads> fragments;
    for (std::size_t index = 0; index < reads.size(); ++index) {
        if (index == 0 || reads[index].fragment != reads[index - 1].fragment) fragments.emplace_back();
        fragments.back().push_back(std::move(reads[index].bases));
    }
    return fragments;
}

}  // namespace svsignal
