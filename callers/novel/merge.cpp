#include "callers/novel/merge.hpp"

#include <algorithm>
#include <map>
#include <mutex>

#include <tbb/parallel_for.h>
#include <tbb/task_arena.h>

#include "assembler/cohort/alignment_merge.hpp"
#include "assembler/cohort/cohort_graph.hpp"
#include "assembler/cohort/pair_links.hpp"
#include "assembler/cohort/sample_assembly.hpp"
#include "callers/novel/known_sequence.hpp"
#include "libsignal/error.hpp"

namespace svsignal {
namespace {

/// Colours are alike where sequence is common, so a sample of a large cohort has the pairs that matter.
constexpr std::size_t max_samples_for_pairs = 100;

/// Unlike `for_each_index`, this lets the threads that wait for the merge take part in it.
void for_each_together(std::size_t count, const std::function<void(std::size_t)>& task) {
    tbb::parallel_for(std::size_t{0}, count, task);
}

std::string sample_of(std::filesystem::path file) {
    if (file.extension() == ".gz") file.replace_extension();
    return file.stem().string();
}

SampleSequences from_files(const std::vector<std::filesystem::path>& files, std::vector<std::string>& names) {
    std::map<std::string, std::filesystem::path> by_name;
    for (const std::filesystem::path& file : files) {
        if (const auto [entry, is_new] = by_name.emplace(sample_of(file), file); !is_new) {
            throw Error("{} and {} are both contigs of '{}'; name each file after its sample", entry->second.string(),
                        file.string(), entry->first);
        }
    }
    std::vector<std::filesystem::path> sorted;
    for (const auto& [name, file] : by_name) {
        names.push_back(name);
        sorted.push_back(file);
    }
    return {sorted.size(), [sorted](std::size_t sample) { return read_sequences(sorted[sample]); }};
}

SampleSequences from_stores(const Cohort& cohort, const MergeOptions& options, std::vector<std::string>& names,
                            const Observer& observer) {
    const std::vector<std::size_t> members = cohort.samples_of(InputKind::short_reads);
    for (const std::size_t member : members) names.push_back(cohort[member].sample().name);
    // A sample that is asked for again has had its warning.
    const auto times_read = std::make_shared<std::vector<int>>(members.size());
    const auto sequences_of = [&cohort, &options, &observer, members, times_read](std::size_t sample) {
        std::vector<FragmentReads> fragments = stray_reads(cohort[members[sample]].store, options.reads,
                                                           (*times_read)[sample]++ == 0 ? observer : Observer{});
        if (options.method != MergeMethod::multi_k) return assemble_fragments(fragments, observer);
        std::vector<std::string> reads;
        for (FragmentReads& own : fragments) std::ranges::move(own, std::back_inserter(reads));
        return reads;
    };
    return {members.size(), sequences_of, for_each_together,
            static_cast<std::size_t>(tbb::this_task_arena::max_concurrency())};
}

PairLinks link_by_pairs(const ColouredGraph& graph, const Cohort& cohort, const StrayReadOptions& options) {
    PairLinks links(graph);
    if (!links.has_forks()) return links;
    const std::vector<std::size_t> members = cohort.samples_of(InputKind::short_reads);
    const std::size_t count = std::min(members.size(), max_samples_for_pairs);
    std::mutex mutex;
    for_each_together(count, [&](std::size_t rank) {
        const auto traces = links.trace(stray_reads(cohort[members[rank * members.size() / count]].store, options));
        const std::scoped_lock lock(mutex);
        for (const auto& touched : traces) links.add(touched);
    });
    return links;
}

void merge_by_paths(const SampleSequences& sequences, const Cohort* cohort, const MergeOptions& options,
                    const Observer& observer, Merge& merge) {
    merge.graph = (options.method == MergeMethod::multi_k ? multi_k_graph : graph_of_contigs)(sequences, options.k);
    const auto pairs =
        cohort != nullptr ? std::optional(link_by_pairs(merge.graph, *cohort, options.reads)) : std::nullopt;
    merge.supercontigs = cover_with_paths(merge.graph, {.min_entropy = options.min_entropy,
                                                        .pairs = pairs ? &*pairs : nullptr,
                                                        .for_each = for_each_together,
                                                        .observer = observer});
}

}  // namespace

std::vector<std::string> Merge::sequences() const {
    std::vector<std::string> bases(supercontigs.size());
    std::ranges::transform(supercontigs, bases.begin(), &GraphPath::bases);
    return bases;
}

Merge merge_samples(const Cohort* cohort, const MergeOptions& options, const Observer& observer) {
    if (cohort == nullptr && options.contig_files.empty()) throw UsageError("there are no stores or contigs to merge");
    Merge merge;
    const SampleSequences sequences = options.contig_files.empty()
                                          ? from_stores(*cohort, options, merge.samples, observer)
                                          : from_files(options.contig_files, merge.samples);
    if (options.method == MergeMethod::alignment) {
        AlignmentMerge aligned = merge_by_alignment(sequences, options.k, options.min_entropy);
        merge.graph = std::move(aligned.graph);
        merge.supercontigs = std::move(aligned.paths);
    } else {
        merge_by_paths(sequences, cohort, options, observer, merge);
    }
    if (cohort != nullptr) drop_known_sequence(merge.supercontigs, *cohort, for_each_together);
    return merge;
}

}  // namespace svsignal
