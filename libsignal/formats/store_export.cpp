#include "libsignal/formats/store_export.hpp"

#include <array>

#include "libsignal/formats/track_writer.hpp"
#include "libsignal/io/table_cell.hpp"
#include "libsignal/io/text_writer.hpp"

namespace svsignal {
namespace {

namespace fs = std::filesystem;

constexpr Position window_bp = 1 << 18;

/// Calls `visit(window, first_new)` in order for pieces of the regions that have reads, or `everywhere` in them. A
/// record that overlaps the window and starts before `first_new` has overlapped an earlier window too.
void for_each_window(const Store& store, const RegionSet& regions,
                     const std::function<void(const Region&, Position)>& visit, bool everywhere = false) {
    for (std::size_t contig = 0; contig < store.contigs().size(); ++contig) {
        Position first_new = 0;
        const ContigId id = contig_at(contig);
        for (const Region& region : regions.within(everywhere ? store.contigs().whole(id) : store.extent(id))) {
            for (Position start = region.start; start < region.end; start = first_new) {
                const Region window{region.contig, start, std::min(start + window_bp, region.end)};
                visit(window, first_new);
                first_new = window.end;
            }
        }
    }
}

std::string_view name_of(Pairing pairing) {
    constexpr std::array names{"single", "ordinary", "everted", "same-strand", "other-contig", "mate-unmapped"};
    return names[static_cast<std::size_t>(pairing)];
}

std::string_view name_of(MappingClass mapping) {
    constexpr std::array names{"ambiguous", "doubtful", "confident"};
    return names[static_cast<std::size_t>(mapping)];
}

char sign_of(Strand strand) { return strand == Strand::forward ? '+' : '-'; }

std::string_view or_dot(std::string_view text) { return text.empty() ? "." : text; }

std::string list_of(std::initializer_list<std::pair<bool, std::string_view>> flags) {
    std::string list;
    for (const auto& [is_set, name] : flags) {
        if (is_set) list.append(list.empty() ? "" : ",").append(name);
    }
    return list;
}

void print(const Store& store, const EvidenceRead& read, TextWriter& out) {
    const auto place = [&](const Region& region, Strand strand) {
        return region.contig == ContigId::none
                   ? std::string()
                   : fmt::format("{}({})", store.contigs().describe(region), sign_of(strand));
    };
    std::string cigar;
    for (const auto [kind, length] : read.cigar) cigar += fmt::format("{}{}", length, "MIDNSH"[static_cast<int>(kind)]);
    std::string parts;
    for (const SplitPart& part : read.other_parts)
        parts += (parts.empty() ? "" : ",") + place(part.region, part.strand);
    out.print(
        "{}\t{}\t{}\t{:016x}\t{}\t{}\t{}\t{}\t{}\t{}\t{}\t{}\t{}\t{}\n",
        read.region.contig == ContigId::none ? "*" : store.contigs()[read.region.contig].name, read.region.start,
        read.region.end, read.fragment, read.mapping_quality, sign_of(read.strand),
        table_cell(store.sample().libraries[read.library].name), name_of(read.pairing),
        or_dot(read.mate.length() > 0 ? place(read.mate, read.mate_strand) : ""), read.edits,
        or_dot(list_of(
            {{!read.is_mapped, "unmapped"}, {read.is_second, "second"}, {read.is_supplementary, "supplementary"}})),
        or_dot(cigar), or_dot(parts), or_dot(read.bases));
}

}  // namespace

std::string_view name_of(InputKind kind) {
    constexpr std::array names{"short-reads", "long-reads", "assembly"};
    return names[static_cast<std::size_t>(kind)];
}

std::string_view name_of(PairOrientation orientation) {
    constexpr std::array names{"unpaired", "inward", "outward", "same-strand"};
    return names[static_cast<std::size_t>(orientation)];
}

std::string_view name_of(Design design) {
    constexpr std::array names{"whole-genome", "slice", "exome", "panel", "amplicons"};
    return names[static_cast<std::size_t>(design)];
}

void export_track(const Store& store, std::string_view name, const RegionSet& regions, bool with_zeros,
                  const fs::path& output) {
    store.require_track(name);
    TrackWriter writer(output, store.contigs());
    const auto write = [&](const Region& window, Position) {
        const std::string& contig = store.contigs()[window.contig].name;
        const Track track = store.track(name, window);
        if (with_zeros) return writer.write_with_zeros(contig, window.interval(), runs_of(track));
        writer.write(contig, track);
    };
    for_each_window(store, regions, write, with_zeros);
    writer.finish();
}

void export_spans(const Store& store, const RegionSet& regions, const fs::path& output) {
    TextWriter out(output);
    out.write("#contig\tstart\tend\tlibrary\tmapping\tstrand\tpairing\tfragment\tedits\tflags\n");
    for_each_window(store, regions, [&](const Region& window, Position first_new) {
        for (const Span& span : store.spans(window, Piles::whole)) {
            if (span.start < first_new) continue;
            out.print("{}\t{}\t{}\t{}\t{}\t{}\t{}\t{}\t{}\t{}\n", store.contigs()[window.contig].name, span.start,
                      span.end, table_cell(store.sample().libraries[span.library].name), name_of(span.mapping),
                      sign_of(span.strand), name_of(span.pairing), span.fragment_bp, span.edits,
                      or_dot(list_of({{span.is_clipped, "clipped"},
                                      {span.is_complex, "complex"},
                                      {span.is_supplementary, "supplementary"},
                                      {span.is_evidence, "evidence"}})));
        }
    });
    out.finish();
}

void export_evidence(const Store& store, const RegionSet& regions, bool with_unplaced, const fs::path& output) {
    TextWriter out(output);
    out.write(
        "#contig\tstart\tend\tfragment\tmapq\tstrand\tlibrary\tpairing\tmate\tedits\tflags\tcigar\tparts\tbases\n");
    for_each_window(store, regions, [&](const Region& window, Position first_new) {
        for (const EvidenceRead& read : store.evidence(window, Piles::whole)) {
            if (read.region.start >= first_new) print(store, read, out);
        }
    });
    if (with_unplaced) store.for_each_unplaced([&](const EvidenceRead& read) { print(store, read, out); });
    out.finish();
}

}  // namespace svsignal
