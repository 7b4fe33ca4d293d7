#include <cmath>

// Only local files are opened, so curl's headers are not needed.
#define NOCURL
#include <bigWig.h>
extern "C" {
#include <bwCommon.h>
}

#include "libsignal/error.hpp"
#include "libsignal/formats/bigwig.hpp"

namespace svsignal {
namespace {

/// The most that the format's own tools write.
constexpr int max_zoom_levels = 10;

struct Close {
    void operator()(bigWigFile_t* file) const {
        // Otherwise closing would try to complete the file, and could only print its failure.
        file->isWrite = 0;
        bwClose(file);
    }
};

bool write_header(bigWigFile_t& bigwig, const std::vector<Contig>& contigs) {
    std::vector<const char*> names;
    std::vector<std::uint32_t> lengths;
    for (const Contig& contig : contigs) {
        names.push_back(contig.name.c_str());
        lengths.push_back(contig.length);
    }
    if (bwCreateHdr(&bigwig, max_zoom_levels) != 0) return false;
    bigwig.cl = bwCreateChromList(names.data(), lengths.data(), std::ssize(names));
    return bigwig.cl != nullptr && bwWriteHdr(&bigwig) == 0;
}

}  // namespace

void write_bigwig(const PendingFile& file, const std::vector<Contig>& contigs,
                  const std::function<Runs(const Contig&)>& runs_on) {
    const auto refuse = [&](std::string_view what) {
        throw Error("{}: bigWig cannot hold {}; write bedGraph instead", file.destination().string(), what);
    };
    if (contigs.empty()) refuse("a track without any contig");
    for (const Contig& contig : contigs) {
        if (contig.length > std::numeric_limits<std::uint32_t>::max()) refuse("a contig as long as " + contig.name);
    }
    const std::unique_ptr<bigWigFile_t, Close> bigwig(bwOpen(file.path().c_str(), nullptr, "w"));
    if (!bigwig || !write_header(*bigwig, contigs)) file.fail();
    for (const Contig& contig : contigs) {
        const char* const name = contig.name.c_str();
        bool is_first = true;
        for (const Run& run : runs_on(contig)) {
            if (std::abs(run.value) > std::numeric_limits<float>::max()) refuse(fmt::format("{}", run.value));
            const std::uint32_t start = run.start;
            const std::uint32_t end = run.end;
            const auto value = static_cast<float>(run.value);
            const int status = std::exchange(is_first, false)
                                   ? bwAddIntervals(bigwig.get(), &name, &start, &end, &value, 1)
                                   : bwAppendIntervals(bigwig.get(), &start, &end, &value, 1);
            if (status != 0) file.fail();
        }
    }
    std::FILE* const stream = bigwig->URL->x.fp;
    if (bwFinalize(bigwig.get()) != 0 || std::fflush(stream) != 0 || std::ferror(stream) != 0) file.fail();
}

}  // namespace svsignal
