#include "tools/igv/session.hpp"

#include <charconv>
#include <cmath>
#include <set>

#include "libsignal/bed/bed.hpp"
#include "libsignal/error.hpp"
#include "libsignal/io/output_folder.hpp"
#include "libsignal/io/overwriting.hpp"
#include "libsignal/io/text_writer.hpp"
#include "libsignal/store/standard_tracks.hpp"
#include "tools/igv/commands.hpp"
#include "tools/igv/track_files.hpp"
#include "tools/report/call_list.hpp"
#include "tools/report/colours.hpp"
#include "tools/report/wording.hpp"

namespace svsignal::igv {
namespace {

namespace fs = std::filesystem;
using plot::escape;

// In pixels.
constexpr int coverage_height = 50;
constexpr int signal_height = 18;
constexpr int calls_height = 90;
constexpr int alignments_height = 260;
constexpr int sequence_height = 30;

struct Panel {
    int height = 0;
    std::string tracks;
};

/// IGV's `r,g,b` for `#rrggbb`.
std::string decimal_colour(std::string_view colour) {
    unsigned code = 0;
    std::from_chars(colour.data() + 1, colour.data() + colour.size(), code, 16);
    return fmt::format("{},{},{}", code >> 16U, code >> 8U & 255U, code & 255U);
}

/// Fixed by the sample's depth, so that noise looks small and a carrier's signal large. Nothing where IGV should fit
/// the scale to the view.
std::optional<double> full_scale(std::string_view track, const Sample& sample) {
    if (track == "edit-distance" || find_standard_track(track) == nullptr) return std::nullopt;
    // Room for five copies, and for what one haplotype can give. A lone read must not fill a track.
    constexpr double coverage_depths = 2.5;
    constexpr double signal_depths = 0.5;
    constexpr double min_reads = 2;
    return std::ceil(std::max(min_reads, (track == "coverage" ? coverage_depths : signal_depths) * sample.depth));
}

bool has_index(const fs::path& alignments) {
    const auto exists_with = [&](const char* ending) {
        return fs::exists(alignments.string() + ending) || fs::exists(fs::path(alignments).replace_extension(ending));
    };
    if (has_ending(alignments, {".cram"})) return exists_with(".crai");
    return has_ending(alignments, {".bam"}) && (exists_with(".bai") || exists_with(".csi"));
}

/// Names that differ may become equal in a file name, or on a disk that ignores case.
std::string unused_name(std::string name, std::set<std::string>& used) {
    const auto key = [&] {
        std::string lower = name;
        for (char& letter : lower) letter |= ' ';
        return lower;
    };
    while (!used.insert(key()).second) name += '_';
    return name;
}

class Session {
public:
    explicit Session(const fs::path& path) : folder_(fs::weakly_canonical(fs::absolute(path).parent_path())) {}

    /// A link keeps its own name, beside which its index may lie.
    [[nodiscard]] std::string relative(const fs::path& file) const {
        const fs::path folder = fs::weakly_canonical(fs::absolute(file).parent_path());
        return escape((folder / file.filename()).lexically_relative(folder_).string());
    }

    void add_calls(const fs::path& calls) {
        const std::string id = add_resource(calls);
        panels_.push_back(
            {calls_height, fmt::format("    <Track id=\"{}\" name=\"calls\" displayMode=\"EXPANDED\"/>\n", id)});
    }

    void start_signals() { panels_.emplace_back(); }

    void add_signal(const fs::path& file, const std::string& track, const Sample& sample) {
        const int height = track == "coverage" ? coverage_height : signal_height;
        const auto scale = full_scale(track, sample);
        panels_.back().height += height + 2;
        panels_.back().tracks += fmt::format(
            "    <Track id=\"{}\" name=\"{} {}\" color=\"{}\" height=\"{}\" renderer=\"BAR_CHART\" "
            "windowFunction=\"{}\" autoScale=\"{}\">\n"
            "      <DataRange minimum=\"0\" baseline=\"0\" maximum=\"{}\" type=\"LINEAR\"/>\n    </Track>\n",
            add_resource(file), escape(sample.name), escape(track), decimal_colour(report::colour_of_track(track)),
            height, track == "coverage" ? "mean" : "max", !scale, scale.value_or(1));
    }

    /// With IGV's own coverage track, which is exact to the base.
    void add_alignments(const fs::path& file) {
        constexpr std::string_view form = R"(    <Track id="{0}_coverage" name="{1} coverage" autoScale="true"/>
    <Track id="{0}" name="{1}" displayMode="SQUISHED">
      <RenderOptions colorOption="UNEXPECTED_PAIR" viewPairs="true"/>
    </Track>
)";
        panels_.push_back({alignments_height, fmt::format(form, add_resource(file), escape(file.filename().string()))});
    }

    void write(TextWriter& out, const Reference& reference, std::string_view locus) {
        panels_.push_back({sequence_height, "    <Track id=\"Reference sequence\" name=\"Reference sequence\"/>\n"});
        out.print(
            "<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n<Session genome=\"{}\" locus=\"{}\" version=\"8\">\n  "
            "<Resources>\n{}  </Resources>\n",
            relative(reference.path()), escape(locus), resources_);
        double total_height = 0;
        for (const Panel& panel : panels_) total_height += panel.height;
        std::string dividers;
        for (double height = 0; const Panel& panel : panels_) {
            out.print("  <Panel name=\"{}\" height=\"{}\">\n{}  </Panel>\n", name_of(panel), panel.height,
                      panel.tracks);
            dividers += fmt::format("{}{:.3f}", dividers.empty() ? "" : ",", (height += panel.height) / total_height);
        }
        out.print("  <PanelLayout dividerFractions=\"{}\"/>\n</Session>\n", dividers);
    }

private:
    /// IGV always has a first and a last panel of these names.
    [[nodiscard]] std::string name_of(const Panel& panel) const {
        if (&panel == &panels_.front()) return "DataPanel";
        return &panel == &panels_.back() ? "FeaturePanel" : fmt::format("Panel{}", &panel - panels_.data());
    }

    std::string add_resource(const fs::path& file) {
        std::string path = relative(file);
        resources_ += fmt::format("    <Resource path=\"{}\"/>\n", path);
        return path;
    }

    fs::path folder_;
    std::string resources_;
    std::vector<Panel> panels_;
};

/// The first call, so that the session opens on something to see.
std::string opening_locus(const fs::path& calls, const Reference& reference) {
    if (calls.empty()) return "All";
    const report::CallFile file{calls};
    const report::CallList list = report::read_calls({&file, 1}, {}, &reference, {.max_shown_samples = 1});
    return list.calls.empty() ? "All" : loci_of(list.calls.front(), list.contigs).front();
}

}  // namespace

void write_session(const SessionRequest& request, std::span<const Store> stores, const Reference& reference,
                   const Observer& observer) {
    TextWriter out(request.session);
    const std::string locus = opening_locus(request.calls, reference);
    Session session(request.session);
    if (!request.calls.empty()) session.add_calls(request.calls);

    const fs::path folder = request.session.parent_path() / (request.session.stem().string() + "-tracks");
    StagedFolder staged(folder);
    std::set<std::string> file_names;
    session.start_signals();
    for (std::size_t sample = 0; sample < stores.size(); ++sample) {
        const Store& store = stores[sample];
        std::vector<fs::path> paths;
        for (const std::string& track : store.track_names()) {
            const std::string name =
                unused_name(report::file_name_part(store.sample().name) + "." + report::file_name_part(track),
                            file_names) +
                ".bw";
            paths.push_back(staged.path() / name);
            session.add_signal(folder / name, track, store.sample());
        }
        write_track_files(store, paths, request.is_exact, observer);
        observer.progress("IGV tracks", (sample + 1.0) / stores.size());
    }
    for (const fs::path& file : request.alignments) {
        if (has_index(file)) {
            session.add_alignments(file);
        } else {
            observer.warn(
                fmt::format("{} is not an indexed BAM or CRAM file, so the IGV session leaves it out", file.string()));
        }
    }
    session.write(out, reference, locus);
    PendingFile& written = out.close();
    // The earlier session must not open the new tracks.
    remove_output(request.session);
    staged.publish();
    written.publish();
}

}  // namespace svsignal::igv
