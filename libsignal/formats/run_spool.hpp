#pragma once

#include <filesystem>
#include <fstream>
#include <map>
#include <string>
#include <vector>

#include "libsignal/genome/contigs.hpp"
#include "libsignal/io/temporary_folder.hpp"
#include "libsignal/track/algebra.hpp"

namespace svsignal {

/// Runs set aside on disk, by contig, for whatever cannot be done in the order of a stream.
class RunSpool {
public:
    explicit RunSpool(const std::filesystem::path& folder = temporary_place());

    /// The runs of one contig must be added without others between them.
    void add(std::string_view contig, const Run& run);

    /// Those that have a run, in order of arrival, each as long as its runs reach.
    [[nodiscard]] const std::vector<Contig>& contigs() const { return contigs_; }
    /// Empty for an unknown contig. The spool must outlive the stream, and serves one at a time.
    Runs runs(std::string contig);

private:
    struct Stretch {
        std::int64_t first_run = 0;
        std::int64_t runs = 0;
    };

    void check(const std::ios& stream) const;

    std::filesystem::path folder_;
    std::ofstream writing_;
    std::ifstream reading_;
    std::int64_t total_runs_ = 0;
    std::vector<Contig> contigs_;
    std::map<std::string, Stretch, std::less<>> stretches_;
    Stretch* last_stretch_ = nullptr;
};

}  // namespace svsignal
