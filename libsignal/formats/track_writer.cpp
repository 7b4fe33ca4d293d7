#include "libsignal/formats/track_writer.hpp"

#include <array>
#include <charconv>
#include <cmath>

#include "libsignal/bed/bed.hpp"
#include "libsignal/error.hpp"
#include "libsignal/formats/bigwig.hpp"
#include "libsignal/formats/run_spool.hpp"

namespace svsignal {

std::string format_value(double value) {
    constexpr int shown_digits = 12;
    constexpr double max_whole_number = 1e15;
    std::array<char, 32> text{};
    char* const limit = text.data() + text.size();
    const bool is_whole = std::abs(value) < max_whole_number && value == std::trunc(value);
    return {text.data(), is_whole
                             ? std::to_chars(text.data(), limit, static_cast<std::int64_t>(value)).ptr
                             : std::to_chars(text.data(), limit, value, std::chars_format::general, shown_digits).ptr};
}

struct TrackWriter::State {
    /// Of a bigWig. Without a table of names, which would be most of the memory for a genome of many contigs.
    std::vector<Contig> genome;
    std::optional<BedWriter> bedgraph;
    /// A bigWig names its contigs before its values, so the runs wait in a spool.
    std::optional<PendingFile> bigwig;
    std::optional<RunSpool> spool;

    /// The last run is held back, since the next may continue it.
    std::string contig;
    Run held;
    std::string held_text;

    void flush() {
        if (held.interval().empty()) return;
        if (bedgraph) {
            bedgraph->write(contig, held.interval(), held_text);
        } else {
            spool->add(contig, held);
        }
        held = {};
    }

    void turn_to(std::string_view next_contig) {
        if (next_contig == contig) return;
        flush();
        contig = next_contig;
    }

    void add(const Run& run) {
        if (!std::isfinite(run.value)) {
            throw Error("the value at {}:{} is too large to hold; scale the input down", contig, run.start + 1);
        }
        std::string text = format_value(run.value);
        if (held.end == run.start && !held.interval().empty() && text == held_text) {
            held.end = run.end;
            return;
        }
        flush();
        held = run;
        held_text = std::move(text);
    }

    /// Only contigs with values are listed, as libBigWig's time grows with the square of their number.
    [[nodiscard]] std::vector<Contig> bigwig_contigs() const {
        std::vector<Contig> listed = spool->contigs();
        std::map<std::string_view, Position*> lengths;
        for (Contig& used : listed) lengths.emplace(used.name, &used.length);
        for (const Contig& known : genome) {
            const auto used = lengths.find(known.name);
            if (used != lengths.end()) *used->second = std::max(*used->second, known.length);
        }
        if (listed.empty() && !genome.empty()) listed.push_back(genome.front());
        if (listed.empty() && !contig.empty()) listed.push_back({contig, 1});
        return listed;
    }
};

TrackWriter::TrackWriter(const std::filesystem::path& path, const Contigs& contigs)
    : state_(std::make_unique<State>()) {
    if (!has_ending(path, {".bw", ".bigwig"})) {
        state_->bedgraph.emplace(path);
        return;
    }
    if (state_->bigwig.emplace(path).is_stream() || path.extension() == ".gz") {
        throw UsageError("{}: a bigWig can be neither streamed nor gzipped; name a file that ends in .bw",
                         path.string());
    }
    state_->genome.assign(contigs.begin(), contigs.end());
    state_->spool.emplace(std::filesystem::absolute(path).parent_path());
}

TrackWriter::~TrackWriter() = default;

void TrackWriter::write(std::string_view contig, Runs runs) {
    state_->turn_to(contig);
    for (const Run& run : runs) {
        if (run.value != 0) state_->add(run);
    }
}

void TrackWriter::write_with_zeros(std::string_view contig, Interval piece, Runs runs) {
    state_->turn_to(contig);
    for (const Run& run : runs) {
        if (piece.start < run.start) state_->add({piece.start, run.start, 0});
        state_->add(run);
        piece.start = run.end;
    }
    if (!piece.empty()) state_->add({piece.start, piece.end, 0});
}

void TrackWriter::finish() {
    state_->flush();
    if (state_->bedgraph) return state_->bedgraph->finish();
    write_bigwig(*state_->bigwig, state_->bigwig_contigs(),
                 [&](const Contig& contig) { return state_->spool->runs(contig.name); });
    state_->bigwig->publish();
}

}  // namespace svsignal
