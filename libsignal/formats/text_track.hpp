#pragma once

#include <cstdint>
#include <deque>
#include <set>

#include "libsignal/bed/bed.hpp"
#include "libsignal/formats/run_spool.hpp"

namespace svsignal {

/// What a reader is after, which settles whether a doubtful fourth column is a value or a name.
enum class Wanted : std::uint8_t { values, regions };

/// A bedGraph or BED file, or `-`, as a signal. BED has the value 1 wherever any line lies.
///
/// The text is read once. Contigs may be asked for in any order: those that must be passed over wait on disk.
class TextTrack {
public:
    TextTrack(const std::filesystem::path& path, Wanted wanted);

    /// The first contig that has not been taken.
    [[nodiscard]] std::optional<std::string> next_contig();
    /// Whether the file has `contig`, for which it may have to be read to its end.
    [[nodiscard]] bool has(const std::string& contig);
    /// Once for each contig. The stream must be read to its end before the next call on this object.
    Runs take(const std::string& contig);
    /// Shows every run that has not been taken, and keeps them all to be taken later.
    void preview(const std::function<void(const Run&)>& visit);

private:
    [[nodiscard]] double value_on(const BedLine& line) const;
    Runs read_contig();
    void set_aside_contig();

    BedReader reader_;
    /// The line that has been read but not used.
    std::optional<BedLine> line_;
    bool has_values_ = false;
    std::set<std::string, std::less<>> passed_;
    std::optional<RunSpool> spool_;
    std::deque<std::string> waiting_;
    std::set<std::string> taken_;
};

}  // namespace svsignal
