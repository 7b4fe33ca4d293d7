// Makes a large genome and its alignments by repeating small ones, for benchmark/speed/genome_scaling.py.

#include <algorithm>
#include <cstdio>
#include <span>
#include <string>
#include <vector>

#include "libsignal/error.hpp"
#include "libsignal/genome/reference.hpp"
#include "libsignal/io/hts_handles.hpp"
#include "libsignal/io/text_writer.hpp"

namespace svsignal {
namespace {

/// Each new contig holds up to `per_contig` copies of one old contig, end to end.
struct Tiling {
    const Contigs& contigs;
    int copies = 0;
    int per_contig = 0;

    [[nodiscard]] int sets() const { return (copies - 1) / per_contig + 1; }
    [[nodiscard]] int copies_in(int set) const { return std::min(per_contig, copies - set * per_contig); }
    [[nodiscard]] static std::string name_in(int set, std::string_view old) {
        return fmt::format("{}_{}", old, set + 1);
    }

    void move(int set, int copy, std::int32_t& contig, hts_pos_t& position) const {
        if (contig < 0) return;
        position += copy * contigs[contig_at(contig)].length;
        contig += set * static_cast<int>(contigs.size());
    }

    [[nodiscard]] std::string moved_parts(int set, int copy, std::string_view tag) const {
        std::string moved;
        for (std::size_t end = 0; (end = tag.find(';')) != std::string_view::npos; tag.remove_prefix(end + 1)) {
            const std::string_view name = tag.substr(0, tag.find(','));
            const std::string rest(tag.substr(name.size() + 1, end - name.size()));
            std::size_t digits = 0;
            const Position start = std::stoll(rest, &digits) + copy * contigs[contigs.find(name).value()].length;
            moved += fmt::format("{},{}{}", name_in(set, name), start, rest.substr(digits));
        }
        return moved;
    }
};

void check(bool has_worked, std::string_view file) {
    if (!has_worked) throw Error("{}: cannot be read or written; check the file and the free space", file);
}

void write_reference(const Tiling& tiling, const Reference& reference, const std::string& path) {
    constexpr std::size_t line_bp = 70;
    TextWriter fasta(path);
    for (int set = 0; set < tiling.sets(); ++set) {
        for (std::size_t contig = 0; contig < tiling.contigs.size(); ++contig) {
            const std::string once = reference.bases(tiling.contigs.whole(contig_at(contig)));
            std::string bases;
            for (int copy = 0; copy < tiling.copies_in(set); ++copy) bases += once;
            fasta.print(">{}\n", Tiling::name_in(set, tiling.contigs[contig_at(contig)].name));
            for (std::size_t at = 0; at < bases.size(); at += line_bp) {
                fasta.print("{}\n", std::string_view(bases).substr(at, line_bp));
            }
        }
    }
    fasta.finish();
}

OwnedSamHeader tiled_header(const Tiling& tiling, sam_hdr_t* old) {
    std::string text = "@HD\tVN:1.6\tSO:coordinate\n";
    for (int set = 0; set < tiling.sets(); ++set) {
        for (const auto& [name, length] : tiling.contigs) {
            text += fmt::format("@SQ\tSN:{}\tLN:{}\n", Tiling::name_in(set, name), length * tiling.copies_in(set));
        }
    }
    const std::string_view lines = sam_hdr_str(old);
    for (std::size_t at = 0; (at = lines.find("\n@RG\t", at)) != std::string_view::npos; ++at) {
        text += lines.substr(at + 1, lines.find('\n', at + 1) - at);
    }
    return OwnedSamHeader(sam_hdr_parse(text.size(), text.c_str()));
}

/// By contig, and then those without one.
std::vector<std::vector<OwnedSamRecord>> read_records(samFile* file, sam_hdr_t* header) {
    std::vector<std::vector<OwnedSamRecord>> records(sam_hdr_nref(header) + 1);
    const OwnedSamRecord record(bam_init1());
    int status = 0;
    while ((status = sam_read1(file, header, record.get())) >= 0) {
        (record->core.tid < 0 ? records.back() : records[record->core.tid]).emplace_back(bam_dup1(record.get()));
    }
    check(status == -1, file->fn);
    return records;
}

void write_alignments(const Tiling& tiling, const std::string& from, const std::string& to) {
    const OwnedSamFile input(sam_open(from.c_str(), "r"));
    const OwnedSamHeader old_header(input ? sam_hdr_read(input.get()) : nullptr);
    check(old_header && sam_hdr_nref(old_header.get()) == std::ssize(tiling.contigs), from);
    const auto records = read_records(input.get(), old_header.get());

    OwnedSamFile output(sam_open(to.c_str(), to == "-" ? "wb0" : "wb1"));
    const OwnedSamHeader header = tiled_header(tiling, old_header.get());
    check(output && header && sam_hdr_write(output.get(), header.get()) == 0, to);
    const OwnedSamRecord moved(bam_init1());
    const auto write = [&](std::span<const OwnedSamRecord> originals, int set, int copy) {
        for (const OwnedSamRecord& original : originals) {
            check(bam_copy1(moved.get(), original.get()) != nullptr, to);
            tiling.move(set, copy, moved->core.tid, moved->core.pos);
            tiling.move(set, copy, moved->core.mtid, moved->core.mpos);
            if (const std::uint8_t* const tag = bam_aux_get(original.get(), "SA")) {
                const std::string parts = tiling.moved_parts(set, copy, bam_aux2Z(tag));
                check(bam_aux_update_str(moved.get(), "SA", -1, parts.c_str()) == 0, to);
            }
            check(sam_write1(output.get(), header.get(), moved.get()) >= 0, to);
        }
    };
    for (int set = 0; set < tiling.sets(); ++set) {
        for (const auto& placed : std::span(records).first(tiling.contigs.size())) {
            for (int copy = 0; copy < tiling.copies_in(set); ++copy) write(placed, set, copy);
        }
    }
    for (int copy = 0; copy < tiling.copies; ++copy) write(records.back(), 0, 0);
    check(sam_close(output.release()) == 0, to);
}

void run(const std::vector<std::string>& arguments) {
    constexpr std::size_t required = 4;
    if (arguments.size() < required || arguments.size() > required + 1) {
        throw Error("usage: tile_genome COPIES COPIES_PER_CONTIG REF.fa (OUT.fa | IN.bam OUT.bam)");
    }
    const Reference reference(arguments[2]);
    const Tiling tiling{reference.contigs(), std::stoi(arguments[0]), std::stoi(arguments[1])};
    if (std::min(tiling.copies, tiling.per_contig) < 1) throw Error("give at least one copy");
    if (arguments.size() == required) {
        write_reference(tiling, reference, arguments[3]);
    } else {
        write_alignments(tiling, arguments[3], arguments[4]);
    }
}

}  // namespace
}  // namespace svsignal

int main(int count, char** arguments) try {
    svsignal::run({arguments + 1, arguments + count});
    return 0;
} catch (const std::exception& error) {
    (void)std::fprintf(stderr, "tile_genome: %s\n", error.what());
    return 1;
}
