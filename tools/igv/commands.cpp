#include "tools/igv/commands.hpp"

#include "libsignal/error.hpp"
#include "libsignal/plot/text.hpp"

namespace svsignal::igv {
namespace {

namespace fs = std::filesystem;

/// Shows both reads of an ordinary pair across a breakpoint.
constexpr Position flank_bp = 1000;
/// In pixels: all signals of a family, and the top of a deep pile of reads.
constexpr int max_panel_height = 1200;

void refuse_any_of(std::string_view letters, std::string_view name) {
    const std::string shown = plot::printable(name);
    const std::size_t found = name.find_first_of(letters);
    if (shown == name && found == std::string_view::npos) return;
    throw Error("'{}' cannot be put in an IGV command, because it holds {}; rename it", shown,
                shown == name ? fmt::format("'{}'", name[found]) : "an unprintable character");
}

/// IGV has a working folder of its own.
std::string quoted(const fs::path& path) {
    const std::string text = fs::absolute(path).string();
    refuse_any_of("\"", text);
    return text.find_first_of(" ,'") == std::string::npos ? text : '"' + text + '"';
}

}  // namespace

std::vector<std::string> loci_of(const report::Call& call, const Contigs& contigs) {
    std::vector<std::string> loci;
    for (const Region& window : windows_of(call, contigs, flank_bp)) {
        loci.push_back(fmt::format("{}:{}-{}", contigs[window.contig].name, window.start + 1, window.end));
    }
    return loci;
}

std::string goto_command(std::span<const std::string> loci) {
    std::string command = "goto";
    for (const std::string& locus : loci) {
        refuse_any_of("\" ", locus);
        command += ' ' + locus;
    }
    return command;
}

std::string load_command(const fs::path& file) {
    if (!fs::is_regular_file(file)) throw Error("{}: no such file; name one that IGV can load", file.string());
    return "load " + quoted(file);
}

std::vector<std::string> snapshot_commands(const fs::path& image) {
    if (image.extension() != ".png" && image.extension() != ".svg")
        throw UsageError("{}: IGV takes snapshots as .png or .svg", image.string());
    refuse_any_of("\" '", image.filename().string());
    return {"snapshotDirectory " + quoted(fs::absolute(image).parent_path()), "snapshot " + image.filename().string()};
}

std::vector<std::string> photography_commands(const report::CallList& list, const fs::path& session,
                                              const fs::path& folder) {
    std::vector<std::string> commands;
    if (!session.empty()) commands.push_back(load_command(session));
    commands.push_back(fmt::format("maxPanelHeight {}", max_panel_height));
    commands.push_back("snapshotDirectory " + quoted(folder));
    for (std::size_t rank = 0; rank < list.calls.size(); ++rank) {
        commands.push_back(goto_command(loci_of(list.calls[rank], list.contigs)));
        commands.push_back(fmt::format("snapshot {}.png", picture_name(list, rank)));
    }
    return commands;
}

}  // namespace svsignal::igv
