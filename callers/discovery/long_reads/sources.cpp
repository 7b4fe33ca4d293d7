#include "callers/discovery/long_reads/sources.hpp"

#include <algorithm>
#include <atomic>
#include <functional>
#include <mutex>
#include <string_view>
#include <vector>

#include "callers/evidence/long_reads/long_read_evidence.hpp"
#include "callers/evidence/long_reads/signature.hpp"
#include "libsignal/genome/bases.hpp"
#include "libsignal/parallel.hpp"
#include "libsignal/sequence/edit_distance.hpp"

namespace svsignal {
namespace {

/// Fewer bases have a likeness somewhere by chance.
constexpr Position min_traced_bp = 100;
/// Unique in a genome, and mostly free of errors in a consensus.
constexpr Position word_bp = 24;
/// One word in this many of the reference is looked up, so a probe is as many neighbouring words of an insertion.
constexpr Position stride_bp = 16;
constexpr Position probes_per_insertion = 6;
/// What is left of errors in a consensus, and small variants.
constexpr double max_copy_divergence = 0.05;
/// A target-site duplication and untemplated bases may lie at either end.
constexpr Position loose_end_bp = 25;

struct Word {
    std::size_t hash = 0;
    std::uint32_t insertion = 0;
    /// Along the insertion as it would lie on the forward strand.
    std::int32_t offset = 0;
    Strand strand = Strand::forward;
};

/// Where the first base of an insertion would lie, by one of its words.
struct Hit {
    Strand strand = Strand::forward;
    ContigId contig = ContigId::none;
    Position start = 0;

    auto operator<=>(const Hit&) const = default;
};

std::size_t hash_at(std::string_view bases, Position offset) {
    return std::hash<std::string_view>()(bases.substr(offset, word_bp));
}

std::string bases_of(const Variant& insertion, Strand strand) {
    const std::string& bases = insertion.junctions.front().inserted;
    return strand == Strand::forward ? bases : reverse_complement(bases);
}

class ProbeIndex {
public:
    explicit ProbeIndex(std::span<Variant* const> insertions) {
        for (std::uint32_t insertion = 0; insertion < insertions.size(); ++insertion) {
            for (const Strand strand : {Strand::forward, Strand::reverse}) {
                add_probes(bases_of(*insertions[insertion], strand), insertion, strand);
            }
        }
        std::ranges::sort(words_, {}, &Word::hash);
        constexpr std::size_t bits_per_word = 32;
        may_hold_.resize(bits_per_word * words_.size() + 1);
        for (const Word& word : words_) may_hold_[word.hash % may_hold_.size()] = true;
    }

    [[nodiscard]] std::span<const Word> find(std::size_t hash) const {
        if (!may_hold_[hash % may_hold_.size()]) return {};
        return std::ranges::equal_range(words_, hash, {}, &Word::hash);
    }

private:
    void add_probes(std::string_view bases, std::uint32_t insertion, Strand strand) {
        const Position room_bp = std::ssize(bases) - word_bp - stride_bp;
        for (Position probe = 0; probe < probes_per_insertion && room_bp >= 0; ++probe) {
            const Position first = room_bp * (2 * probe + 1) / (2 * probes_per_insertion);
            if (bases.substr(first, stride_bp + word_bp).find('N') != std::string_view::npos) continue;
            for (Position offset = first; offset < first + stride_bp; ++offset) {
                words_.push_back({hash_at(bases, offset), insertion, static_cast<std::int32_t>(offset), strand});
            }
        }
    }

    std::vector<Word> words_;
    std::vector<bool> may_hold_;
};

std::vector<Region> searched_chunks(const Cohort& cohort) {
    constexpr Position chunk_bp = stride_bp << 16;
    std::vector<Region> chunks;
    for (std::size_t contig = 0; contig < cohort.reference().contigs().size(); ++contig) {
        const Region extent = cohort.extent(contig_at(contig));
        for (Position start = extent.start / stride_bp * stride_bp; start < extent.end; start += chunk_bp) {
            chunks.push_back({extent.contig, start, std::min(start + chunk_bp, extent.end)});
        }
    }
    return chunks;
}

/// By insertion, and sorted. One with very many hits is a repeat, and gets none.
std::vector<std::vector<Hit>> find_hits(std::span<Variant* const> insertions, const Cohort& cohort) {
    constexpr std::size_t max_hits = 4 * probes_per_insertion;
    const ProbeIndex index(insertions);
    const std::vector<Region> chunks = searched_chunks(cohort);
    std::vector<std::vector<Hit>> hits(insertions.size());
    std::vector<std::atomic<std::size_t>> counts(insertions.size());
    std::mutex adding;
    for_each_index(chunks.size(), [&](std::size_t rank) {
        const auto [contig, start, end] = chunks[rank];
        const std::string bases = cohort.reference().bases({contig, start, end + word_bp});
        for (Position at = 0; at < end - start; at += stride_bp) {
            for (const Word& word : index.find(hash_at(bases, at))) {
                if (counts[word.insertion] > max_hits || ++counts[word.insertion] > max_hits) continue;
                const std::scoped_lock lock(adding);
                hits[word.insertion].push_back({word.strand, contig, start + at - word.offset});
            }
        }
    });
    for (std::size_t insertion = 0; insertion < hits.size(); ++insertion) {
        if (counts[insertion] > max_hits) hits[insertion].clear();
        std::ranges::sort(hits[insertion]);
    }
    return hits;
}

/// The one place among the hits that has all the inserted bases.
std::optional<Source> only_source(const Variant& insertion, std::span<const Hit> hits, const Reference& reference) {
    std::optional<Source> source;
    Region tried;
    for (const Hit& hit : hits) {
        const std::string bases = bases_of(insertion, hit.strand);
        const Position drift_bp =
            loose_end_bp + static_cast<Position>(max_copy_divergence * static_cast<double>(bases.size()));
        if (tried.contig == hit.contig && std::abs(hit.start - drift_bp - tried.start) < drift_bp) continue;
        tried = Region{hit.contig, hit.start, hit.start + std::ssize(bases)}.padded(drift_bp);
        const std::string_view core = std::string_view(bases).substr(loose_end_bp, bases.size() - 2 * loose_end_bp);
        const std::string there = reference.bases(tried);
        if (!locate(core, there, max_copy_divergence)) continue;
        const auto found = locate(bases, there, max_reading_divergence);
        if (source || !found) return std::nullopt;
        source = {reference.contigs().clamp({hit.contig, tried.start + found->start, tried.start + found->end}),
                  hit.strand};
    }
    return source;
}

/// Whether the sample has a deletion of just that region.
bool lacks(const Region& region, const Cohort& cohort, std::size_t sample) {
    const Variant loss = variant_of(VariantType::deletion, replacing(region, {}), {});
    const Evidence evidence = long_read_evidence(loss, cohort, sample);
    return evidence.read_names.size() >= (evidence.is_assembly ? 1U : 2U);
}

/// The growth of a tandem repeat has its bases next to it, and is no copy from elsewhere.
bool is_beside(const Region& source, const Variant& insertion) {
    return source.padded(std::max(min_duplication_bp, source.length())).overlaps(insertion.region.padded(1));
}

}  // namespace

void trace_sources(std::span<Variant* const> variants, const Cohort& cohort) {
    std::vector<Variant*> insertions;
    std::ranges::copy_if(variants, std::back_inserter(insertions), [](const Variant* variant) {
        return variant->type == VariantType::insertion && (variant->source || variant->length() >= min_traced_bp);
    });
    if (insertions.empty()) return;
    const std::vector<std::vector<Hit>> hits = find_hits(insertions, cohort);
    for_each_index(insertions.size(), [&](std::size_t index) {
        Variant& insertion = *insertions[index];
        std::optional<Source> source = insertion.source;
        if (!source) source = only_source(insertion, hits[index], cohort.reference());
        if (!source) return;
        source->is_cut = lacks(source->region, cohort, insertion.witnesses.front().sample);
        insertion.source = source->is_cut || !is_beside(source->region, insertion) ? source : std::nullopt;
    });
}

}  // namespace svsignal
