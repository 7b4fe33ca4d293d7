#pragma once

#include <filesystem>
#include <memory>
#include <string_view>

#include "libsignal/genome/contigs.hpp"
#include "libsignal/track/algebra.hpp"

namespace svsignal {

/// Writes a signal without its zeros and with equal neighbours merged. The file's ending picks the format: `.bw` or
/// `.bigwig` is bigWig with zoom levels, `.gz` is bedGraph with a tabix index, and anything else, `-` included, is
/// plain bedGraph. Nothing appears before `finish`.
class TrackWriter {
public:
    /// `contigs` gives a bigWig its lengths; a contig that is not among them ends with its last run.
    explicit TrackWriter(const std::filesystem::path& path, const Contigs& contigs = {});
    ~TrackWriter();

    /// A contig may come in several consecutive pieces, from left to right.
    void write(std::string_view contig, Runs runs);
    void write(std::string_view contig, const Track& track) { write(contig, runs_of(track)); }
    /// As `write`, with a zero for every base of `piece` that no run covers.
    void write_with_zeros(std::string_view contig, Interval piece, Runs runs);
    void finish();

private:
    struct State;
    std::unique_ptr<State> state_;
};

/// A value as bedGraph shows it: whole numbers in full, and others to twelve digits, which hides rounding errors.
[[nodiscard]] std::string format_value(double value);

}  // namespace svsignal
