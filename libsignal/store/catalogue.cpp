#include "libsignal/store/catalogue.hpp"

#include <algorithm>
#include <array>
#include <cmath>

#include <libdeflate.h>

#include "libsignal/store/artefacts.hpp"
#include "libsignal/store/blocks.hpp"
#include "libsignal/store/columns.hpp"

namespace svsignal {
namespace {

void put_entries(ColumnWriter& out, std::span<const BlockEntry> entries) {
    out.put(entries.size());
    BlockEntry last;
    for (const BlockEntry& entry : entries) {
        out.put(entry.start_key - last.start_key);
        out.put(entry.end_key - entry.start_key);
        out.put(entry.offset - last.offset);
        out.put(entry.size);
        out.put(entry.checksum);
        last = entry;
    }
}

std::vector<BlockEntry> get_entries(ColumnReader& in) {
    std::vector<BlockEntry> entries(in.get_count());
    BlockEntry last;
    for (BlockEntry& entry : entries) {
        entry.start_key = last.start_key + in.get();
        entry.end_key = entry.start_key + in.get();
        entry.offset = last.offset + in.get();
        entry.size = in.get_up_to(UINT32_MAX);
        entry.checksum = in.get_up_to(UINT32_MAX);
        last = entry;
    }
    return entries;
}

void put_library(ColumnWriter& out, const Library& library) {
    out.put_text(library.name);
    out.put(static_cast<unsigned>(library.orientation));
    out.put(library.reads);
    out.put(library.read_length_bp);
    out.put_real(library.error_rate);
    out.put(library.fragment_counts.size());
    for (const std::int64_t count : library.fragment_counts) out.put(count);
    out.put(library.median_fragment_bp);
    out.put_real(library.fragment_deviation_bp);
    out.put(library.min_fragment_bp);
    out.put(library.max_fragment_bp);
}

Library get_library(ColumnReader& in) {
    Library library;
    library.name = in.get_text();
    library.orientation = static_cast<PairOrientation>(in.get_up_to(static_cast<int>(PairOrientation::same_strand)));
    library.reads = in.get_up_to(INT64_MAX);
    library.read_length_bp = in.get_up_to(max_position);
    library.error_rate = in.get_real();
    library.fragment_counts.resize(in.get_count());
    for (std::int64_t& count : library.fragment_counts) count = in.get_up_to(INT64_MAX);
    library.median_fragment_bp = in.get_up_to(max_position);
    library.fragment_deviation_bp = in.get_real();
    library.min_fragment_bp = in.get_up_to(max_position);
    library.max_fragment_bp = in.get_up_to(max_position);
    return library;
}

void put_sample(ColumnWriter& out, const Sample& sample) {
    out.put_text(sample.name);
    out.put(static_cast<unsigned>(sample.kind));
    out.put_real(sample.depth);
    out.put(sample.covered_bp);
    out.put(sample.libraries.size());
    for (const Library& library : sample.libraries) put_library(out, library);
}

Sample get_sample(ColumnReader& in) {
    Sample sample;
    sample.name = in.get_text();
    sample.kind = static_cast<InputKind>(in.get_up_to(static_cast<int>(InputKind::assembly)));
    sample.depth = in.get_real();
    sample.covered_bp = in.get_up_to(INT64_MAX);
    for (std::size_t left = in.get_count(); left > 0; --left) sample.libraries.push_back(get_library(in));
    return sample;
}

void put_artefacts(ColumnWriter& out, const Catalogue& catalogue) {
    for (const Library& library : catalogue.sample.libraries) {
        out.put(library.artefacts ? artefact_kinds.size() : 0);
        if (!library.artefacts) continue;
        for (const ArtefactKind& kind : artefact_kinds) {
            out.put_text(kind.key);
            out.put_real((*library.artefacts).*kind.rate);
        }
    }
}

void get_artefacts(ColumnReader& in, Catalogue& catalogue) {
    for (Library& library : catalogue.sample.libraries) {
        const std::size_t count = in.get_count();
        if (count == 0) continue;
        Artefacts& artefacts = library.artefacts.emplace();
        for (std::size_t left = count; left > 0; --left) {
            const auto* const kind = std::ranges::find(artefact_kinds, in.get_text(), &ArtefactKind::key);
            const double rate = in.get_real();
            if (std::isnan(rate) || rate < 0 || rate > 1) throw MalformedBlock();
            if (kind != artefact_kinds.end()) artefacts.*kind->rate = rate;
        }
    }
}

void put_design(ColumnWriter& out, const Catalogue& catalogue) {
    out.put(static_cast<unsigned>(catalogue.sample.design));
}

void get_design(ColumnReader& in, Catalogue& catalogue) {
    catalogue.sample.design = static_cast<Design>(in.get_up_to(static_cast<int>(Design::amplicons)));
}

void put_roles(ColumnWriter& out, const Catalogue& catalogue) {
    for (const ContigRole role : catalogue.roles) out.put(static_cast<unsigned>(role));
}

void get_roles(ColumnReader& in, Catalogue& catalogue) {
    for (ContigRole& role : catalogue.roles) {
        if (in.at_end()) break;
        role = static_cast<ContigRole>(in.get_up_to(static_cast<int>(ContigRole::alt)));
    }
}

void put_read_index(ColumnWriter& out, const Catalogue& catalogue) {
    if (!catalogue.read_index) return;
    put_entries(out, catalogue.read_index->pages);
    out.put(catalogue.read_index->left_out);
}

void get_read_index(ColumnReader& in, Catalogue& catalogue) {
    if (!in.at_end()) catalogue.read_index = {.pages = get_entries(in), .left_out = in.get_up_to(INT64_MAX)};
}

/// A column of the catalogue after the first. It starts with its name, so that a reader can skip one it does not know.
struct Section {
    std::string_view name;
    void (*put)(ColumnWriter&, const Catalogue&);
    void (*get)(ColumnReader&, Catalogue&);
};

constexpr std::array sections{Section{"artefacts", put_artefacts, get_artefacts},
                              Section{"design", put_design, get_design}, Section{"contig-roles", put_roles, get_roles},
                              Section{"read-index", put_read_index, get_read_index}};

}  // namespace

std::uint32_t checksum_of(std::string_view bytes) { return libdeflate_crc32(0, bytes.data(), bytes.size()); }

std::string encode_page(std::span<const BlockEntry> entries) {
    ColumnWriter out;
    put_entries(out, entries);
    return std::string(out.bytes());
}

std::vector<BlockEntry> decode_page(std::string_view bytes) {
    ColumnReader in(bytes);
    return get_entries(in);
}

std::string encode_catalogue(const Catalogue& catalogue) {
    std::array<ColumnWriter, 1 + sections.size()> columns;
    ColumnWriter& out = columns.front();
    put_sample(out, catalogue.sample);
    out.put_text(catalogue.provenance);
    out.put(catalogue.contigs.size());
    for (const Contig& contig : catalogue.contigs) {
        out.put_text(contig.name);
        out.put(contig.length);
    }
    out.put(catalogue.extents.size());
    for (const Region& extent : catalogue.extents) {
        out.put(index_of(extent.contig));
        out.put(extent.start);
        out.put(extent.end);
    }
    out.put(catalogue.custom_tracks.size());
    for (const std::string& name : catalogue.custom_tracks) out.put_text(name);
    for (const auto& pages : catalogue.pages) put_entries(out, pages);
    for (std::size_t index = 0; index < sections.size(); ++index) {
        columns[1 + index].put_text(sections[index].name);
        sections[index].put(columns[1 + index], catalogue);
    }
    return pack_columns(columns);
}

Catalogue decode_catalogue(std::string_view bytes) {
    const UnpackedColumns columns(bytes);
    ColumnReader in = columns[0];
    Catalogue catalogue{.sample = get_sample(in), .provenance = std::string(in.get_text())};
    for (std::size_t left = in.get_count(); left > 0; --left) {
        catalogue.contigs.push_back({std::string(in.get_text()), in.get_up_to(max_position)});
    }
    for (std::size_t left = in.get_count(); left > 0; --left) {
        const std::size_t contig = in.get_up_to(std::ssize(catalogue.contigs) - 1);
        const Position length = catalogue.contigs[contig].length;
        catalogue.extents.push_back({contig_at(contig), in.get_up_to(length), in.get_up_to(length)});
    }
    for (std::size_t left = in.get_count(); left > 0; --left) catalogue.custom_tracks.emplace_back(in.get_text());
    catalogue.pages.resize(static_cast<std::size_t>(Part::first_custom_track) + catalogue.custom_tracks.size());
    for (auto& pages : catalogue.pages) pages = get_entries(in);
    catalogue.roles.resize(catalogue.contigs.size());
    catalogue.format_version = columns.size() == 1 ? 1 : 2;
    for (std::size_t column = 1; column < columns.size(); ++column) {
        ColumnReader content = columns[column];
        const auto* const section = std::ranges::find(sections, content.get_text(), &Section::name);
        if (section != sections.end()) section->get(content, catalogue);
    }
    return catalogue;
}

std::string encode_trailer(const BlockEntry& catalogue) {
    ColumnWriter out;
    out.put_word(catalogue.offset);
    out.put_word(catalogue.size);
    out.put_word(catalogue.checksum);
    return std::string(out.bytes()).append(store_magic);
}

BlockEntry decode_trailer(std::string_view bytes) {
    ColumnReader in(bytes);
    const BlockEntry catalogue{.offset = in.get_word(),
                               .size = static_cast<std::uint32_t>(in.get_word()),
                               .checksum = static_cast<std::uint32_t>(in.get_word())};
    if (encode_trailer(catalogue) != bytes) throw MalformedBlock();
    return catalogue;
}

}  // namespace svsignal
