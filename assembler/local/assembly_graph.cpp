#include "assembler/local/assembly_graph.hpp"

#include <algorithm>
#include <map>

#include <boost/graph/strong_components.hpp>

#include "libsignal/sequence/kmers.hpp"
#include "libsignal/store/records.hpp"

namespace svsignal {
namespace {

constexpr std::uint32_t no_kmer = KmerTable::absent;
constexpr std::uint32_t several_kmers = no_kmer - 1;

/// What lies next to a k-mer in the reads: one k-mer, `no_kmer` or `several_kmers`.
struct Neighbours {
    std::uint32_t previous = no_kmer;
    std::uint32_t next = no_kmer;
    bool is_present = false;
};

void note_neighbour(std::uint32_t& known, std::uint32_t seen) {
    known = known == no_kmer || known == seen ? seen : several_kmers;
}

/// `path` holds the k-mers of many reads, with a gap after each read.
std::vector<Neighbours> find_neighbours(std::span<const std::uint32_t> path, std::size_t kmers) {
    std::vector<Neighbours> neighbours(kmers);
    std::uint32_t previous = no_kmer;
    for (const std::uint32_t kmer : path) {
        if (kmer != no_kmer) {
            neighbours[kmer].is_present = true;
            if (previous != no_kmer) {
                note_neighbour(neighbours[previous].next, kmer);
                note_neighbour(neighbours[kmer].previous, previous);
            }
        }
        previous = kmer;
    }
    return neighbours;
}

}  // namespace

AssemblyGraph::AssemblyGraph(std::span<const AssemblyRead> reads, int k) : reads_(reads), k_(k), read_starts_{0} {
    for (const AssemblyRead& read : reads) {
        const auto kmers = std::max<std::ptrdiff_t>(0, std::ssize(read.bases) - k + 1);
        read_starts_.push_back(read_starts_.back() + kmers + 1);
    }
    read_kmers_.assign(read_starts_.back(), no_kmer);

    KmerTable table(read_kmers_.size());
    for (std::size_t read = 0; read < reads.size(); ++read) {
        const std::span<std::uint32_t> kmers = kmers_of(read);
        for_each_kmer(reads[read].bases, k, [&](int offset, const RollingKmer& kmer) {
            kmers[offset] = table.insert(kmer.forward());
            if (kmers[offset] == spellings_.size()) spellings_.push_back(&reads[read].bases[offset]);
        });
    }
    compact();
}

std::span<std::uint32_t> AssemblyGraph::kmers_of(std::size_t read) {
    return {read_kmers_.data() + read_starts_[read], read_kmers_.data() + read_starts_[read + 1] - 1};
}

std::span<const Passage> AssemblyGraph::thread_of(std::size_t read) const {
    return {threads_.data() + thread_starts_[read], threads_.data() + thread_starts_[read + 1]};
}

void AssemblyGraph::compact() {
    join_kmers();
    threads_.clear();
    thread_starts_ = {0};
    for (std::uint32_t read = 0; read < reads_.size(); ++read) {
        thread_read(read);
        thread_starts_.push_back(threads_.size());
    }

    std::vector<std::size_t> passages(size());
    for (const Passage& passage : threads_) ++passages[passage.unitig];
    for (UnitigId unitig = 0; unitig < size(); ++unitig) unitigs_[unitig].passages.reserve(passages[unitig]);
    for (const Passage& passage : threads_) record(passage);
}

void AssemblyGraph::join_kmers() {
    const std::vector<Neighbours> neighbours = find_neighbours(read_kmers_, spellings_.size());
    const auto runs_on = [&](std::uint32_t kmer) {
        return kmer < several_kmers && neighbours[kmer].next < several_kmers &&
               neighbours[neighbours[kmer].next].previous == kmer;
    };

    places_.assign(spellings_.size(), {});
    std::vector<std::string> spelled;
    const auto start_unitig = [&](std::uint32_t kmer) {
        std::string bases(spellings_[kmer], k_ - 1);
        for (int offset = 0; places_[kmer].unitig == no_unitig; ++offset) {
            places_[kmer] = {static_cast<UnitigId>(spelled.size()), offset};
            bases += spellings_[kmer][k_ - 1];
            if (runs_on(kmer)) kmer = neighbours[kmer].next;
        }
        for (char& base : bases) base = base_of(code_of(base));
        spelled.push_back(std::move(bases));
    };
    for (std::uint32_t kmer = 0; kmer < neighbours.size(); ++kmer) {
        if (neighbours[kmer].is_present && !runs_on(neighbours[kmer].previous)) start_unitig(kmer);
    }
    // What is left forms rings, which have no first k-mer.
    for (std::uint32_t kmer = 0; kmer < neighbours.size(); ++kmer) {
        if (neighbours[kmer].is_present && places_[kmer].unitig == no_unitig) start_unitig(kmer);
    }

    unitigs_.clear();
    for (std::string& bases : spelled) unitigs_[add_vertex(unitigs_)].bases = std::move(bases);
}

void AssemblyGraph::thread_read(std::uint32_t read) {
    const std::span<const std::uint32_t> kmers = kmers_of(read);
    for (int first = 0; first < std::ssize(kmers); ++first) {
        if (kmers[first] == no_kmer) continue;
        const KmerPlace place = places_[kmers[first]];
        const auto limit = std::min<std::ptrdiff_t>(std::ssize(kmers), first + kmers_in(place.unitig) - place.offset);
        const auto end = std::find(kmers.begin() + first, kmers.begin() + limit, no_kmer) - kmers.begin();

        Passage passage{read, place.unitig, place.offset - first, static_cast<int>(end - first)};
        if (first > 0 && kmers[first - 1] != no_kmer) {
            passage.previous = threads_.back().unitig;
            threads_.back().next = place.unitig;
        }
        threads_.push_back(passage);
        first += passage.kmers - 1;
    }
}

void AssemblyGraph::record(const Passage& passage) {
    Unitig& unitig = unitigs_[passage.unitig];
    if (unitig.passages.empty() || unitig.passages.back().read != passage.read) ++unitig.reads;
    unitig.passages.push_back(passage);
    unitig.weight += static_cast<double>(passage.kmers) / kmers_in(passage.unitig);
    if (passage.next == no_unitig) return;

    auto [link, exists] = edge(passage.unitig, passage.next, unitigs_);
    if (!exists) link = add_edge(passage.unitig, passage.next, unitigs_).first;
    std::vector<std::uint32_t>& reads = unitigs_[link].reads;
    if (reads.empty()) reads.reserve(unitig.passages.capacity());
    if (reads.empty() || reads.back() != passage.read) reads.push_back(passage.read);
}

std::optional<Region> AssemblyGraph::anchor(UnitigId unitig) const {
    std::map<Region, int> votes;
    int voters = 0;
    for (const Passage& passage : unitigs_[unitig].passages) {
        const AssemblyRead& read = reads_[passage.read];
        if (read.placement.contig == ContigId::none || read.mapping_quality < confident_mapping_quality) continue;
        const Position start = read.placement.start - passage.offset;
        ++votes[{read.placement.contig, start, start + std::ssize(unitigs_[unitig].bases)}];
        ++voters;
    }
    for (const auto& [region, count] : votes) {
        if (2 * count > voters) return region;
    }
    return std::nullopt;
}

bool AssemblyGraph::has_loop() const {
    for (UnitigId unitig = 0; unitig < size(); ++unitig) {
        if (edge(unitig, unitig, unitigs_).second) return true;
    }
    std::vector<UnitigId> components(size());
    const auto by_unitig = boost::make_iterator_property_map(components.begin(), get(boost::vertex_index, unitigs_));
    return boost::strong_components(unitigs_, by_unitig) < size();
}

bool AssemblyGraph::remove_unitigs_if(const std::function<bool(UnitigId)>& is_unwanted) {
    std::vector<char> goes(size());
    for (UnitigId unitig = 0; unitig < size(); ++unitig) goes[unitig] = is_unwanted(unitig) ? 1 : 0;
    if (std::ranges::count(goes, 1) == 0) return false;
    for (std::uint32_t& kmer : read_kmers_) {
        if (kmer != no_kmer && goes[places_[kmer].unitig] != 0) kmer = no_kmer;
    }
    compact();
    return true;
}

}  // namespace svsignal
