#include "libsignal/sequence/local_aligner.hpp"

#include <algorithm>
#include <cstdlib>
#include <span>
#include <tuple>

#include "libsignal/io/minimap_handles.hpp"

namespace svsignal {
namespace {

/// Dense enough that 25 equal bases have two seeds.
constexpr int seed_bp = 15;
constexpr int seed_window = 5;
/// A target of some kilobases needs few hash tables, and each costs time to set up.
constexpr int bucket_bits = 4;

mm_mapopt_t make_options() {
    mm_idxopt_t unused{};
    mm_mapopt_t options{};
    mm_set_opt(nullptr, &unused, &options);
    options.flag |= MM_F_CIGAR | MM_F_ALL_CHAINS | MM_F_NO_LJOIN | MM_F_NO_INV;
    // The scores of BWA-MEM, without minimap2's discount on long gaps.
    options.a = 1;
    options.b = options.sc_ambi = 4;
    options.q = options.q2 = 6;
    options.e = options.e2 = 1;
    // An alignment must end at a structural variant, not bridge it.
    options.bw = options.bw_long = 20;
    options.max_gap = 100;
    options.zdrop = options.zdrop_inv = 40;
    options.min_cnt = 2;
    options.min_chain_score = 18;
    options.min_dp_max = 24;
    // Bounds the work on tandem repeats. minimap2 would derive it from a target that is too short to tell.
    options.mid_occ = 50;
    options.max_max_occ = options.mid_occ;
    return options;
}

LocalAlignment alignment_of(const mm_reg1_t& found) {
    int differences = found.blen - found.mlen;
    for (const std::uint32_t operation : std::span(&found.p->cigar[0], found.p->n_cigar)) {
        if (operation % 16 != MM_CIGAR_MATCH) differences -= static_cast<int>(operation / 16) - 1;
    }
    return {.query = {found.qs, found.qe},
            .target = {found.rs, found.re},
            .strand = found.rev != 0 ? Strand::reverse : Strand::forward,
            .differences = differences,
            .score = found.p->dp_score};
}

}  // namespace

struct LocalAligner::Index {
    /// Null for an empty target.
    MinimapHandle<mm_idx_t> seeds;
};

LocalAligner::LocalAligner(const std::string& target) : index_(std::make_unique<Index>()) {
    const char* bases = target.c_str();
    if (!target.empty()) index_->seeds.reset(mm_idx_str(seed_window, seed_bp, 0, bucket_bits, 1, &bases, nullptr));
}

LocalAligner::LocalAligner(LocalAligner&&) noexcept = default;
LocalAligner& LocalAligner::operator=(LocalAligner&&) noexcept = default;
LocalAligner::~LocalAligner() = default;

std::vector<LocalAlignment> LocalAligner::align(std::string_view query) const {
    static const mm_mapopt_t options = make_options();
    if (!index_->seeds || query.empty()) return {};
    const MinimapHandle<mm_tbuf_t> scratch(mm_tbuf_init());
    int count = 0;
    mm_reg1_t* const all_found = mm_map(index_->seeds.get(), static_cast<int>(query.size()), query.data(), &count,
                                        scratch.get(), &options, nullptr);
    std::vector<LocalAlignment> alignments;
    for (const mm_reg1_t& found : std::span(all_found, count)) {
        if (found.p != nullptr) alignments.push_back(alignment_of(found));
        std::free(found.p);
    }
    std::free(all_found);
    std::ranges::sort(alignments, {}, [](const LocalAlignment& one) {
        return std::tuple(-one.score, one.query, one.target, one.strand);
    });
    return alignments;
}

}  // namespace svsignal
