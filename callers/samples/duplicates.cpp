#include "callers/samples/duplicates.hpp"

#include <algorithm>
#include <tuple>

namespace svsignal {
namespace {

/// The two outer ends of a read's molecule, as far as its record tells.
auto molecule_of(const EvidenceRead& read) {
    const Position first = read.region.start - read.left_clip_bp();
    const Position last = read.region.end + read.right_clip_bp();
    const bool has_mate = read.pairing != Pairing::single && read.pairing != Pairing::mate_unmapped;
    const Position far_end = read.mate_strand == Strand::forward ? read.mate.start : read.mate.end;
    return std::tuple(read.library, read.strand == Strand::forward ? first : last, read.strand,
                      has_mate ? read.mate.contig : ContigId::none, has_mate ? far_end : 0,
                      has_mate ? read.mate_strand : Strand::forward);
}

/// Whether copies of one molecule are common enough in `library` to pass for agreeing reads.
bool has_unmarked_duplicates(const Library& library) {
    // Below this, only one odd molecule in a million is read four times.
    constexpr double min_rate = 0.01;
    return library.artefacts && library.artefacts->unmarked_duplicates >= min_rate;
}

}  // namespace

std::vector<std::uint64_t> find_duplicates(std::span<const EvidenceRead> reads, const Sample& sample) {
    std::vector<std::pair<decltype(molecule_of(reads.front())), std::uint64_t>> molecules;
    for (const EvidenceRead& read : reads) {
        const bool shows_molecule = read.is_mapped && !read.is_supplementary;
        if (shows_molecule && has_unmarked_duplicates(sample.libraries[read.library]))
            molecules.emplace_back(molecule_of(read), read.fragment);
    }
    std::ranges::sort(molecules);
    molecules.erase(std::unique(molecules.begin(), molecules.end()), molecules.end());
    std::vector<std::uint64_t> duplicates;
    for (std::size_t index = 1; index < molecules.size(); ++index) {
        if (molecules[index].first == molecules[index - 1].first) duplicates.push_back(molecules[index].second);
    }
    std::ranges::sort(duplicates);
    return duplicates;
}

void drop_duplicates(std::vector<EvidenceRead>& reads, const Sample& sample) {
    const std::vector<std::uint64_t> duplicates = find_duplicates(reads, sample);
    if (duplicates.empty()) return;
    std::erase_if(reads,
                  [&](const EvidenceRead& read) { return std::ranges::binary_search(duplicates, read.fragment); });
}

}  // namespace svsignal
