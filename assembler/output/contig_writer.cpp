#include "assembler/output/contig_writer.hpp"

#include <algorithm>
#include <memory>
#include <utility>

#include <htslib/sam.h>

#include "assembler/local/overlap.hpp"
#include "libsignal/genome/bases.hpp"
#include "libsignal/io/hts_handles.hpp"
#include "libsignal/io/text_writer.hpp"
#include "libsignal/version.hpp"

namespace svsignal {
namespace {

constexpr std::size_t fasta_line_bp = 80;
/// A longer deletion is easier to see as a split alignment.
constexpr Position max_deletion_bp = 100'000;
constexpr int mapping_quality = 60;
/// A BAI index reaches this far. Longer contigs need a CSI one.
constexpr Position max_bai_bp = Position{1} << 29;
constexpr int csi_min_shift = 14;

std::string name_of(std::size_t index) { return fmt::format("contig{}", index + 1); }

char sign_of(Strand strand) { return strand == Strand::forward ? '+' : '-'; }

/// Adds `next` to `piece` if gaps can join them. Both are in the order of the reference.
bool join(AlignedPiece& piece, AlignedPiece next) {
    if (piece.strand != next.strand || piece.region.contig != next.region.contig) return false;
    const bool is_forward = piece.strand == Strand::forward;
    Position inserted = is_forward ? next.query.start - piece.query.end : piece.query.start - next.query.end;
    Position deleted = next.region.start - piece.region.end;
    if (inserted < 0 || deleted > max_deletion_bp || -deleted >= next.cigar.front().length) return false;
    if (deleted < 0) {
        // The bases that cover the reference a second time are inserted too.
        next.cigar.front().length += static_cast<std::int32_t>(deleted);
        inserted -= std::exchange(deleted, 0);
    }
    if (inserted > 0) piece.cigar.push_back({CigarKind::insertion, static_cast<std::int32_t>(inserted)});
    if (deleted > 0) piece.cigar.push_back({CigarKind::deletion, static_cast<std::int32_t>(deleted)});
    piece.cigar.insert(piece.cigar.end(), next.cigar.begin(), next.cigar.end());
    piece.region.end = next.region.end;
    piece.query = {std::min(piece.query.start, next.query.start), std::max(piece.query.end, next.query.end)};
    piece.score += next.score;
    return true;
}

/// The best comes first.
std::vector<AlignedPiece> joined_pieces(std::span<const AlignedPiece> pieces) {
    std::vector<AlignedPiece> joined;
    for (AlignedPiece piece : pieces) {
        if (!joined.empty() && piece.strand == Strand::forward && join(joined.back(), piece)) continue;
        if (!joined.empty() && piece.strand == Strand::reverse && join(piece, joined.back())) joined.pop_back();
        joined.push_back(std::move(piece));
    }
    std::ranges::stable_sort(joined, std::greater{}, &AlignedPiece::score);
    return joined;
}

std::string cigar_text(const AlignedPiece& piece, Position contig_bp) {
    Position left_clip = piece.query.start;
    Position right_clip = contig_bp - piece.query.end;
    if (piece.strand == Strand::reverse) std::swap(left_clip, right_clip);
    std::string text = left_clip > 0 ? fmt::format("{}S", left_clip) : "";
    for (const auto& [kind, length] : piece.cigar) text += fmt::format("{}{}", length, "MID"[static_cast<int>(kind)]);
    return right_clip > 0 ? fmt::format("{}{}S", text, right_clip) : text;
}

struct SamLine {
    Region place;
    std::string text;
};

void add_lines(const AlignedContig& aligned, const std::string& name, const Contigs& contigs,
               std::vector<SamLine>& lines) {
    const std::string& bases = aligned.contig.bases;
    const std::string tags =
        fmt::format("rd:i:{}\ter:i:{:d}", aligned.contig.reads.size(), aligned.contig.has_estimated_repeat);
    const std::vector<AlignedPiece> pieces = joined_pieces(aligned.pieces);
    if (pieces.empty()) {
        lines.push_back({{}, fmt::format("{}\t{}\t*\t0\t0\t*\t*\t0\t0\t{}\t*\t{}", name, BAM_FUNMAP, bases, tags)});
    }
    for (const AlignedPiece& piece : pieces) {
        std::string others;
        for (const AlignedPiece& other : pieces) {
            if (&other == &piece) continue;
            others += fmt::format("{},{},{},{},{},{};", contigs[other.region.contig].name, other.region.start + 1,
                                  sign_of(other.strand), cigar_text(other, std::ssize(bases)), mapping_quality,
                                  other.differences);
        }
        const bool is_reverse = piece.strand == Strand::reverse;
        const int flag = (is_reverse ? BAM_FREVERSE : 0) | (&piece == pieces.data() ? 0 : BAM_FSUPPLEMENTARY);
        lines.push_back({piece.region, fmt::format("{}\t{}\t{}\t{}\t{}\t{}\t*\t0\t0\t{}\t*\t{}{}", name, flag,
                                                   contigs[piece.region.contig].name, piece.region.start + 1,
                                                   mapping_quality, cigar_text(piece, std::ssize(bases)),
                                                   is_reverse ? reverse_complement(bases) : bases, tags,
                                                   others.empty() ? "" : "\tSA:Z:" + others)});
    }
}

std::string header_text(const Contigs& contigs, std::string command_line) {
    std::ranges::replace_if(command_line, [](char letter) { return letter == '\t' || letter == '\n'; }, ' ');
    std::string text = "@HD\tVN:1.6\tSO:coordinate\n";
    for (const Contig& contig : contigs) text += fmt::format("@SQ\tSN:{}\tLN:{}\n", contig.name, contig.length);
    return text + fmt::format("@PG\tID:svsignal\tPN:svsignal\tVN:{}\tCL:{}\n", version(), command_line);
}

void write_bam(const PendingFile& file, const std::string& header_lines, std::span<SamLine> lines) {
    const OwnedSamHeader header(sam_hdr_parse(header_lines.size(), header_lines.c_str()));
    const OwnedSamRecord record(bam_init1());
    std::unique_ptr<htsFile, decltype(&hts_close)> stream(hts_open(file.path().c_str(), "wb"), hts_close);
    if (!header || !record || !stream || sam_hdr_write(stream.get(), header.get()) < 0) file.fail();
    for (SamLine& line : lines) {
        kstring_t text{line.text.size(), line.text.size() + 1, line.text.data()};
        if (sam_parse1(&text, header.get(), record.get()) < 0) file.fail();
        if (sam_write1(stream.get(), header.get(), record.get()) < 0) file.fail();
    }
    if (hts_close(stream.release()) < 0) file.fail();
}

}  // namespace

void write_contig_fasta(const std::filesystem::path& path, std::span<const AlignedContig> aligned,
                        const Contigs& contigs) {
    TextWriter writer(path);
    for (std::size_t index = 0; index < aligned.size(); ++index) {
        const auto& [contig, pieces] = aligned[index];
        writer.print(">{} length={} reads={}", name_of(index), contig.bases.size(), contig.reads.size());
        if (contig.has_estimated_repeat) writer.write(" repeat=estimated");
        for (const AlignedPiece& piece : pieces) {
            writer.print(" {}-{}={}({})", piece.query.start + 1, piece.query.end, contigs.describe(piece.region),
                         sign_of(piece.strand));
        }
        writer.write("\n");
        std::string bases = contig.bases;
        for (Position at = 0; at < std::ssize(bases); ++at) {
            if (!contig.core.contains(at)) bases[at] = as_poor(bases[at]);
        }
        for (std::size_t at = 0; at < bases.size(); at += fasta_line_bp) {
            writer.print("{}\n", bases.substr(at, fasta_line_bp));
        }
    }
    writer.finish();
}

void write_contig_bam(const std::filesystem::path& path, std::span<const AlignedContig> aligned, const Contigs& contigs,
                      std::string_view command_line) {
    std::vector<SamLine> lines;
    for (std::size_t index = 0; index < aligned.size(); ++index)
        add_lines(aligned[index], name_of(index), contigs, lines);
    // As an index, `ContigId::none` comes last, where unmapped records belong.
    std::ranges::stable_sort(lines, {},
                             [](const SamLine& it) { return std::pair(index_of(it.place.contig), it.place.start); });

    PendingFile file(path);
    write_bam(file, header_text(contigs, std::string(command_line)), lines);
    if (file.is_stream()) return;
    const bool needs_csi =
        std::ranges::any_of(contigs, [](const Contig& contig) { return contig.length > max_bai_bp; });
    PendingFile index(path.string() + (needs_csi ? ".csi" : ".bai"));
    if (sam_index_build3(file.path().c_str(), index.path().c_str(), needs_csi ? csi_min_shift : 0, 0) < 0) index.fail();
    file.publish();
    index.publish();
}

}  // namespace svsignal
