#include "libsignal/mapping/read_files.hpp"

#include <algorithm>
#include <functional>
#include <optional>
#include <set>

#include "libsignal/error.hpp"
#include "libsignal/mapping/read_file_name.hpp"
#include "libsignal/mapping/read_mapper.hpp"
#include "libsignal/mapping/read_queue.hpp"

namespace svsignal {
namespace {

namespace fs = std::filesystem;

/// The reads at the start of two files that are compared or aligned.
constexpr std::size_t tried_reads = 200;
/// Of the pairs with both reads aligned. Unrelated reads fall short of it on anything longer than a plasmid.
constexpr double min_proper_share = 0.3;
/// Takes in the longest fragments that short-read instruments sequence.
constexpr int max_fragment_bp = 1500;

/// What the name and the first reads of a file say.
struct File {
    fs::path path;
    ReadFileName name;
    /// Its reads are short, and their mates are not among them.
    bool may_have_mates = false;
    std::string first_template;
    int mate_number = 0;
    const File* partner = nullptr;
};

File inspect(const fs::path& path) {
    ReadQueue queue(path);
    return {.path = path,
            .name = parse_read_file_name(path),
            .may_have_mates = queue.preset() == MappingPreset::short_reads && !queue.is_interleaved(),
            .first_template = std::string(queue.template_name()),
            .mate_number = queue.mate_number()};
}

/// An archive's accession or an instrument's coordinates, which no other sample has. Simulators just count their reads.
bool is_unique_name(std::string_view name) {
    constexpr int illumina_colons = 4;
    return name.starts_with("SRR") || name.starts_with("ERR") || name.starts_with("DRR") ||
           std::ranges::count(name, ':') >= illumina_colons;
}

bool share_any_template(const File& first, const File& second) {
    ReadQueue ones(first.path);
    ReadQueue others(second.path);
    std::set<std::string_view> names;
    for (std::size_t rank = 0; rank < tried_reads && ones.peek(rank) != nullptr; ++rank) {
        names.insert(ones.template_name(rank));
    }
    for (std::size_t rank = 0; rank < tried_reads; ++rank) {
        if (names.contains(others.template_name(rank))) return true;
    }
    return false;
}

/// Decides whether two files hold mates. Builds an index of the reference only if it must.
class MateJudge {
public:
    MateJudge(const Reference& reference, const Observer& observer) : reference_(reference), observer_(observer) {}

    bool by_reads(const File& first, const File& second) {
        if (first.first_template != second.first_template) return false;
        if (first.mate_number != 0 && first.mate_number == second.mate_number) return false;
        return is_unique_name(first.first_template) || align_as_pairs(first, second);
    }

    /// For files that are named as mates.
    bool by_names(const File& first, const File& second) {
        const bool claim_same_end = first.mate_number != 0 && first.mate_number == second.mate_number;
        const bool claim_both_ends = first.mate_number * second.mate_number == 2;
        const bool must_be_mates = first.name.is_surely_mate || claim_both_ends;
        const bool start_alike = first.first_template == second.first_template;
        if (must_be_mates ? start_alike && !claim_same_end : by_reads(first, second)) return true;
        if (must_be_mates || (!start_alike && !claim_same_end && share_any_template(first, second))) {
            throw Error(
                "{} and {}: are named as the two ends of a library, but their first reads, {} and {}, are not "
                "mates; fetch or make both again, or rename them if they are two samples",
                first.path.string(), second.path.string(), ReadQueue(first.path).peek()->name,
                ReadQueue(second.path).peek()->name);
        }
        observer_.warn(
            fmt::format("{} and {} are named like the two ends of a library, but their reads are not mates, "
                        "so each is aligned as single reads",
                        first.path.string(), second.path.string()));
        return false;
    }

private:
    bool align_as_pairs(const File& first, const File& second) {
        ReadQueue ones(first.path);
        ReadQueue others(second.path);
        std::vector<RawTemplate> pairs;
        while (pairs.size() < tried_reads && ones.peek() != nullptr && ones.template_name() == others.template_name()) {
            pairs.push_back(take_mates(ones, others));
        }
        if (!mapper_) mapper_.emplace(reference_, MappingPreset::short_reads, max_fragment_bp);
        double aligned = 0;
        double proper = 0;
        for (const OwnedSamRecord& record : mapper_->map(pairs, "trial")) {
            if ((record->core.flag & (BAM_FUNMAP | BAM_FMUNMAP | BAM_FSUPPLEMENTARY)) != 0) continue;
            ++aligned;
            if ((record->core.flag & BAM_FPROPER_PAIR) != 0) ++proper;
        }
        return proper >= min_proper_share * aligned;
    }

    const Reference& reference_;
    const Observer& observer_;
    std::optional<ReadMapper> mapper_;
};

/// Pairs each free file with the first later one that `are_mates` accepts.
void find_partners(std::vector<File>& files, const std::function<bool(const File&, const File&)>& are_mates) {
    const auto is_free = [](const File& file) { return file.may_have_mates && file.partner == nullptr; };
    for (auto file = files.begin(); file != files.end(); ++file) {
        for (auto other = file + 1; other != files.end() && is_free(*file); ++other) {
            if (!is_free(*other) || !are_mates(*file, *other)) continue;
            file->partner = &*other;
            other->partner = &*file;
        }
    }
}

bool holds_second_reads(const File& file) {
    return (file.mate_number != 0 ? file.mate_number : file.name.mate_number) == 2;
}

}  // namespace

std::vector<ReadFiles> pair_files(std::span<const fs::path> paths, const Reference& reference,
                                  const Observer& observer) {
    std::vector<File> files;
    for (const fs::path& path : paths) {
        if (std::ranges::any_of(files, [&](const File& file) { return fs::equivalent(file.path, path); })) {
            throw UsageError("{}: is given twice, which would double its reads; name it once", path.string());
        }
        files.push_back(inspect(path));
    }
    MateJudge judge(reference, observer);
    const auto are_named_as_mates = [](const File& first, const File& second) {
        return first.name.library == second.name.library && first.name.mate_number * second.name.mate_number == 2;
    };
    find_partners(files,
                  [&](const File& a, const File& b) { return are_named_as_mates(a, b) && judge.by_names(a, b); });
    find_partners(files,
                  [&](const File& a, const File& b) { return !are_named_as_mates(a, b) && judge.by_reads(a, b); });

    std::vector<ReadFiles> libraries;
    for (const File& file : files) {
        if (file.partner == nullptr) {
            libraries.push_back({file.path});
            if (!file.may_have_mates || !(file.name.is_surely_mate || file.mate_number == 2)) continue;
            observer.warn(
                fmt::format("{} looks like one end of a library, but no other file holds the mates, so it is "
                            "aligned as single reads",
                            file.path.string()));
        } else if (file.partner > &file) {
            ReadFiles& library = libraries.emplace_back(ReadFiles{file.path, file.partner->path});
            if (holds_second_reads(file)) std::swap(library.reads, library.mates);
        }
    }
    return libraries;
}

}  // namespace svsignal
