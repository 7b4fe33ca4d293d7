#include "libsignal/mapping/read_queue.hpp"

#include <algorithm>

#include "libsignal/error.hpp"
#include "libsignal/mapping/read_file_name.hpp"

namespace svsignal {
namespace {

/// Enough to tell the kind of input: some hundreds of long reads, or a thousand short ones.
constexpr std::size_t preview_bp = 2'000'000;
constexpr std::size_t preview_reads = 1000;
/// Single reads are numbered too, as in `SRR1.1` and `SRR1.2`, which only a third read gives away.
constexpr std::size_t min_reads_with_numbers = 3;
constexpr std::string_view any_mate_separator = "/._:";

bool ends_in_mate_number(std::string_view name, std::string_view separators) {
    return name.size() > 2 && (name.back() == '1' || name.back() == '2') &&
           separators.find(name[name.size() - 2]) != std::string_view::npos;
}

/// From Illumina's `NAME 2:N:0:INDEX`, or else 0.
int mate_number_in_comment(std::string_view title) {
    for (const int number : {1, 2}) {
        for (const char filtered : {'N', 'Y'}) {
            if (title.find(fmt::format(" {}:{}:", number, filtered)) != std::string_view::npos) return number;
        }
    }
    return 0;
}

}  // namespace

ReadQueue::ReadQueue(const std::filesystem::path& path) : name_(path.string()), file_(open_raw_reads(path)) {
    std::vector<RawRead> preview;
    for (std::size_t bases = 0;
         bases < preview_bp && preview.size() < preview_reads && peek(preview.size()) != nullptr;) {
        preview.push_back(ahead_[preview.size()]);
        bases += preview.back().bases.size();
    }
    if (preview.empty()) throw Error("{}: holds no reads; check the step that made it", name_);

    const auto has_number = [](const RawRead& read) { return ends_in_mate_number(read.name, any_mate_separator); };
    if (preview.size() >= min_reads_with_numbers && std::ranges::all_of(preview, has_number)) {
        mate_separators_ = any_mate_separator;
    }
    const std::string& first_name = preview.front().name;
    mate_number_ = ends_in_mate_number(first_name, mate_separators_) ? first_name.back() - '0'
                                                                     : mate_number_in_comment(file_.first_title);
    for (std::size_t rank = 1; rank < preview.size(); ++rank) {
        is_interleaved_ = is_interleaved_ || template_name(rank - 1) == template_name(rank);
    }
    if (file_.first_title.empty()) file_.first_title = first_name;
    // Neither long-read instrument makes pairs, whatever a simulator calls them.
    if (!is_interleaved_ && mate_number_ == 0) {
        platform_ = stated_platform(file_);
        if (platform_ == Platform::unknown && !parse_read_file_name(path).is_surely_mate) {
            platform_ = likely_platform(preview);
        }
    }
    preset_ = choose_preset(preview, platform_);
}

const RawRead* ReadQueue::peek(std::size_t skipped) {
    while (ahead_.size() <= skipped && file_.next) {
        if (std::optional<RawRead> read = file_.next()) {
            ahead_.push_back(std::move(*read));
        } else {
            file_.next = nullptr;
        }
    }
    return skipped < ahead_.size() ? &ahead_[skipped] : nullptr;
}

std::string_view ReadQueue::template_name(std::size_t skipped) {
    const RawRead* const read = peek(skipped);
    if (read == nullptr) return {};
    const std::string_view name = read->name;
    return ends_in_mate_number(name, mate_separators_) ? name.substr(0, name.size() - 2) : name;
}

RawRead ReadQueue::take() {
    RawRead read = std::move(ahead_.front());
    ahead_.pop_front();
    return read;
}

RawTemplate take_mates(ReadQueue& first, ReadQueue& second) {
    const std::string name(first.template_name());
    RawTemplate reads;
    reads.push_back(first.take());
    reads.push_back(second.take());
    reads[0].name = reads[1].name = name;
    return reads;
}

}  // namespace svsignal
