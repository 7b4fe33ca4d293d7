#include "assembler/cohort/kmer_text.hpp"

#include <algorithm>

#include "libsignal/error.hpp"

namespace svsignal {
namespace {

constexpr std::uint32_t vacant = KmerTable::absent;
constexpr std::size_t first_slots = 1024;
/// Probes grow long in a fuller table.
constexpr double max_load = 0.7;
/// The length of a run has 30 bits.
constexpr std::size_t max_text_bp = std::size_t{1} << 30;
/// A slot holds an offset, and in its two spare bits some of the hash. That saves most looks at the text, each of which
/// misses the cache.
constexpr std::uint32_t offset_bits = max_text_bp - 1;

std::uint32_t tag_of(const RollingKmer& kmer) {
    return static_cast<std::uint32_t>(scramble(kmer.canonical())) & ~offset_bits;
}

bool are_complements(char first, char second) { return first == complement(second); }

}  // namespace

KmerText::KmerText(int k) : k_(k) {
    if (k % 2 == 0) throw UsageError("k is {}; choose an odd number, so that each k-mer has two strands", k);
    spread_over(first_slots);
}

void KmerText::add_colour(std::span<const std::string> sequences) {
    std::vector<Run>& runs = runs_.emplace_back();
    for (std::string bases : sequences) {
        for (char& base : bases) base = base_of(code_of(base));
        for (std::size_t start = 0; start < bases.size();) {
            const std::size_t end = std::min(bases.find('N', start), bases.size());
            thread(std::string_view(bases).substr(start, end - start), runs);
            start = end + 1;
        }
    }
    runs.shrink_to_fit();
}

void KmerText::thread(std::string_view bases, std::vector<Run>& runs) {
    if (text_.size() + bases.size() > max_text_bp) {
        throw Error("there are over {} different bases to assemble; leave out contaminated samples", max_text_bp);
    }
    for (bool is_joined = false; std::ssize(bases) >= k_; is_joined = true) {
        const std::string_view first = bases.substr(0, k_);
        std::uint32_t known = vacant;
        for_each_kmer(first, k_, [&](int, const RollingKmer& kmer) { known = slots_[slot_of(kmer, first)]; });
        runs.push_back(known == vacant ? add_new_kmers(bases) : follow(known & offset_bits, bases));
        runs.back().is_joined = is_joined;
        bases.remove_prefix(runs.back().kmers);
    }
}

/// Takes the k-mers at the start of `bases`, up to the first known one.
KmerText::Run KmerText::add_new_kmers(std::string_view bases) {
    Run run{.start = static_cast<std::uint32_t>(text_.size())};
    RollingKmer kmer(k_);
    for (const char base : bases.substr(0, k_ - 1)) kmer.push(code_of(base));
    text_ += bases.substr(0, k_ - 1);
    is_kmer_.resize(text_.size());
    for (; std::ssize(bases) >= k_; bases.remove_prefix(1)) {
        // An error makes k new k-mers. Their slots lie far apart, and are best waited for together.
        if (run.kmers % k_ == 0) prefetch_slots(bases.substr(0, 2 * k_ - 1));
        kmer.push(code_of(bases[k_ - 1]));
        std::uint32_t& slot = slots_[slot_of(kmer, bases.substr(0, k_))];
        if (slot != vacant) break;
        slot = run.end() | tag_of(kmer);
        text_ += bases[k_ - 1];
        is_kmer_.push_back(false);
        is_kmer_[run.end()] = true;
        ++run.kmers;
        if (static_cast<double>(++kmers_) > max_load * static_cast<double>(slots_.size()))
            spread_over(2 * slots_.size());
        kmer.pop(code_of(bases.front()));
    }
    return run;
}

void KmerText::prefetch_slots(std::string_view bases) const {
    for_each_kmer(bases, k_, [&](int, const RollingKmer& kmer) {
        __builtin_prefetch(&slots_[scramble(kmer.canonical()) >> shift_]);
    });
}

/// How far `bases` go on like the text from their first k-mer, which lies at `offset`.
KmerText::Run KmerText::follow(std::uint32_t offset, std::string_view bases) const {
    const std::string_view rest = bases.substr(k_);
    std::uint32_t more = 0;
    if (text_.compare(offset, k_, bases.substr(0, k_)) == 0) {
        while (more < rest.size() && is_kmer_[offset + more + 1] && text_[offset + more + k_] == rest[more]) ++more;
        return {.start = offset, .kmers = more + 1};
    }
    while (more < rest.size() && more < offset && is_kmer_[offset - more - 1] &&
           are_complements(text_[offset - more - 1], rest[more])) {
        ++more;
    }
    return {.start = offset - more, .kmers = more + 1, .is_reversed = 1};
}

std::size_t KmerText::slot_of(const RollingKmer& kmer, std::string_view spelling) const {
    std::size_t slot = scramble(kmer.canonical()) >> shift_;
    for (; slots_[slot] != vacant; slot = (slot + 1) & (slots_.size() - 1)) {
        if ((slots_[slot] & ~offset_bits) != tag_of(kmer)) continue;
        const std::string_view known(&text_[slots_[slot] & offset_bits], k_);
        if (known == spelling || std::equal(known.begin(), known.end(), spelling.rbegin(), are_complements)) break;
    }
    return slot;
}

void KmerText::spread_over(std::size_t slots) {
    drop_index();
    slots_.assign(slots, vacant);
    shift_ = std::countl_zero(std::uint64_t{slots}) + 1;
    // Placing each k-mer a little later leaves time to fetch its slot.
    constexpr std::size_t max_waiting = 64;
    std::vector<std::pair<std::size_t, std::uint32_t>> waiting;
    const auto place_waiting = [&] {
        for (auto [slot, entry] : waiting) {
            while (slots_[slot] != vacant) slot = (slot + 1) & (slots - 1);
            slots_[slot] = entry;
        }
        waiting.clear();
    };
    for_each_kmer(text_, k_, [&](int offset, const RollingKmer& kmer) {
        if (!is_kmer_[offset]) return;
        waiting.emplace_back(scramble(kmer.canonical()) >> shift_, offset | tag_of(kmer));
        __builtin_prefetch(&slots_[waiting.back().first]);
        if (waiting.size() == max_waiting) place_waiting();
    });
    place_waiting();
}

}  // namespace svsignal
