#include <array>
#include <cstring>

#include "libsignal/genome/bases.hpp"
#include "libsignal/store/blocks.hpp"
#include "libsignal/store/columns.hpp"

namespace svsignal {
namespace {

/// A block has few reads, so fields of like spread share a column and with it a code table.
enum Column : std::uint8_t { place_column, field_column, mark_column, name_column, base_column, column_count };

// The pairing takes the lowest three bits.
constexpr unsigned pairing_mask = 7;
/// In place of a pairing: the read is single, and a `LongReadDetail` follows its bases.
constexpr unsigned long_read_code = 7;
constexpr unsigned reverse_flag = 1 << 3;
constexpr unsigned mate_reverse_flag = 1 << 4;
constexpr unsigned second_flag = 1 << 5;
constexpr unsigned unmapped_flag = 1 << 6;
constexpr unsigned supplementary_flag = 1 << 7;

constexpr int cigar_kind_bits = 3;
constexpr char lower_case_bit = 'a' - 'A';
/// Of the letters ACGTN, only N has it.
constexpr char unknown_bit = 'N' & ~('A' | 'C' | 'G' | 'T');

constexpr std::array<std::array<char, 4>, 256> bases_of_byte = [] {
    std::array<std::array<char, 4>, 256> table{};
    for (unsigned byte = 0; byte < table.size(); ++byte) {
        for (unsigned slot = 0; slot < 4; ++slot) table[byte][slot] = base_of(byte >> 2 * slot & 3);
    }
    return table;
}();

class Encoder {
public:
    Encoder() {
        // A block is often decoded for one read, and a code table for the two short columns takes longer than it saves.
        for (const Column column : {place_column, mark_column, name_column}) columns_[column].expect(Redundancy::none);
    }

    void put(const EvidenceRead& read) {
        const bool is_long = read.long_read.length_bp > 0;
        fields().put_byte((is_long ? long_read_code : static_cast<unsigned>(read.pairing)) |
                          (read.strand == Strand::reverse ? reverse_flag : 0) |
                          (read.mate_strand == Strand::reverse ? mate_reverse_flag : 0) |
                          (read.is_second ? second_flag : 0) | (read.is_mapped ? 0 : unmapped_flag) |
                          (read.is_supplementary ? supplementary_flag : 0));
        columns_[name_column].put_word(read.fragment);
        put_region(read.region, last_);
        last_ = read.region;
        put_region(read.mate, last_);
        fields().put_byte(read.mapping_quality);
        fields().put(read.library);
        fields().put(read.edits);
        fields().put(read.cigar.size());
        for (const auto [kind, length] : read.cigar) {
            fields().put(static_cast<std::uint64_t>(length) << cigar_kind_bits | static_cast<unsigned>(kind));
        }
        fields().put(read.other_parts.size());
        for (const SplitPart& part : read.other_parts) put_part(part);
        put_bases(read.bases);
        if (is_long) put_detail(read.long_read);
    }

    [[nodiscard]] std::string pack() const { return pack_columns(columns_); }

private:
    ColumnWriter& fields() { return columns_[field_column]; }

    void put_region(const Region& region, const Region& near) {
        fields().put_signed(static_cast<std::int64_t>(region.contig) - static_cast<std::int64_t>(near.contig));
        columns_[place_column].put_signed(region.start - (region.contig == near.contig ? near.start : 0));
        fields().put(region.length());
    }

    void put_part(const SplitPart& part) {
        put_region(part.region, last_);
        fields().put(static_cast<unsigned>(part.strand));
        fields().put_byte(part.mapping_quality);
        fields().put(part.left_clip_bp);
        fields().put(part.right_clip_bp);
    }

    void put_detail(const LongReadDetail& detail) {
        fields().put(detail.name.size());
        std::ranges::copy(detail.name, fields().extend(detail.name.size()));
        for (const std::int32_t number : {detail.length_bp, detail.haplotype, detail.phase_set}) fields().put(number);
        fields().put(detail.excerpts.size());
        for (const Excerpt& excerpt : detail.excerpts) {
            fields().put(excerpt.offset);
            put_bases(excerpt.bases);
        }
    }

    /// The lengths of the stretches that are in turn unmarked and marked, but for the last, and then a zero. A letter
    /// is marked if it has `bit`, which few have, so unmarked ones are passed eight at a time.
    void put_marks(std::string_view bases, char bit) {
        const std::uint64_t bit_of_eight = 0x0101010101010101ULL * bit;
        bool marked = false;
        for (std::size_t at = 0, last_change = 0; at < bases.size(); ++at) {
            for (std::uint64_t eight = 0; !marked && at + sizeof eight < bases.size(); at += sizeof eight) {
                std::memcpy(&eight, &bases[at], sizeof eight);
                if ((eight & bit_of_eight) != 0) break;
            }
            if (((bases[at] & bit) != 0) == marked) continue;
            columns_[mark_column].put(at - last_change + 1);
            last_change = at;
            marked = !marked;
        }
        columns_[mark_column].put(0);
    }

    void put_bases(std::string_view bases) {
        fields().put(bases.size());
        char* packed = columns_[base_column].extend((bases.size() + 3) / 4);
        const auto pack = [](std::string_view four) {
            return static_cast<char>((code_of(four[0]) & 3) | (code_of(four[1]) & 3) << 2 |
                                     (code_of(four[2]) & 3) << 4 | code_of(four[3]) << 6);
        };
        std::string_view rest = bases;
        for (; rest.size() >= 4; rest.remove_prefix(4)) *packed++ = pack(rest);
        if (!rest.empty()) *packed = pack(std::string(rest).append("AAA"));
        put_marks(bases, unknown_bit);
        put_marks(bases, lower_case_bit);
    }

    std::array<ColumnWriter, column_count> columns_;
    Region last_;
};

class Decoder {
public:
    Decoder(const UnpackedColumns& columns, std::span<const Library> libraries, std::span<const ContigId> contig_ids)
        : places_(columns[place_column]),
          fields_(columns[field_column]),
          marks_(columns[mark_column]),
          names_(columns[name_column]),
          bases_(columns[base_column]),
          libraries_(libraries),
          contig_ids_(contig_ids) {}

    [[nodiscard]] bool at_end() const { return fields_.at_end(); }

    void get(EvidenceRead& read) {
        const unsigned flags = fields_.get_byte();
        const bool is_long = (flags & pairing_mask) == long_read_code;
        apply_flags(is_long ? flags & ~pairing_mask : flags, read);
        read.fragment = names_.get_word();
        last_ = get_region();
        read.region = translated(last_);
        read.mate = translated(get_region());
        read.mapping_quality = fields_.get_byte();
        read.library = fields_.get_up_to(std::ssize(libraries_) - 1);
        if (read.is_mapped) read.pairing = judge_pairing(read.pairing, libraries_[read.library].orientation);
        read.edits = fields_.get_up_to(max_position);
        read.cigar.resize(fields_.get_count());
        for (CigarOperation& operation : read.cigar) operation = get_operation();
        read.other_parts.resize(fields_.get_count());
        for (SplitPart& part : read.other_parts) part = get_part();
        read.bases = get_bases();
        if (is_long) read.long_read = get_detail();
    }

private:
    static void apply_flags(unsigned flags, EvidenceRead& read) {
        read.pairing = static_cast<Pairing>(flags & pairing_mask);
        if (read.pairing > Pairing::mate_unmapped) throw MalformedBlock();
        read.strand = (flags & reverse_flag) != 0 ? Strand::reverse : Strand::forward;
        read.mate_strand = (flags & mate_reverse_flag) != 0 ? Strand::reverse : Strand::forward;
        read.is_second = (flags & second_flag) != 0;
        read.is_mapped = (flags & unmapped_flag) == 0;
        read.is_supplementary = (flags & supplementary_flag) != 0;
    }

    Region get_region() {
        const std::int64_t contig = static_cast<std::int64_t>(last_.contig) + fields_.get_signed(max_position);
        if (contig < -1 || contig >= std::ssize(contig_ids_)) throw MalformedBlock();
        Region region{.contig = static_cast<ContigId>(contig)};
        region.start = places_.get_signed(max_position) + (region.contig == last_.contig ? last_.start : 0);
        if (region.start < 0 || region.start > max_position) throw MalformedBlock();
        region.end = region.start + fields_.get_up_to(max_position);
        return region;
    }

    [[nodiscard]] Region translated(Region region) const {
        if (region.contig != ContigId::none) region.contig = contig_ids_[index_of(region.contig)];
        return region;
    }

    CigarOperation get_operation() {
        const std::int64_t code = fields_.get_up_to(max_position << cigar_kind_bits);
        const auto kind = static_cast<CigarKind>(code & ((1 << cigar_kind_bits) - 1));
        if (kind > CigarKind::hard_clip) throw MalformedBlock();
        return {kind, static_cast<std::int32_t>(code >> cigar_kind_bits)};
    }

    SplitPart get_part() {
        return {.region = translated(get_region()),
                .strand = static_cast<Strand>(fields_.get_up_to(1)),
                .mapping_quality = fields_.get_byte(),
                .left_clip_bp = static_cast<std::int32_t>(fields_.get_up_to(max_position)),
                .right_clip_bp = static_cast<std::int32_t>(fields_.get_up_to(max_position))};
    }

    LongReadDetail get_detail() {
        const auto get_number = [&] { return static_cast<std::int32_t>(fields_.get_up_to(max_position)); };
        LongReadDetail detail{.name = std::string(fields_.get_bytes(fields_.get_count())),
                              .length_bp = get_number(),
                              .haplotype = get_number(),
                              .phase_set = get_number()};
        detail.excerpts.resize(fields_.get_count());
        for (Excerpt& excerpt : detail.excerpts) excerpt = {get_number(), get_bases()};
        return detail;
    }

    template <typename Mark>
    void get_marks(std::string& bases, Mark mark) {
        auto at = bases.begin();
        for (bool marked = false;; marked = !marked) {
            const std::int64_t code = marks_.get_up_to(bases.end() - at + 1);
            const auto change = code == 0 ? bases.end() : at + (code - 1);
            if (marked) std::for_each(at, change, mark);
            if (code == 0) return;
            at = change;
        }
    }

    std::string get_bases() {
        const std::size_t length = fields_.get_up_to(max_position);
        const std::string_view packed = bases_.get_bytes((length + 3) / 4);
        std::string bases(4 * packed.size(), 'N');
        for (std::size_t at = 0; at < packed.size(); ++at) {
            std::memcpy(&bases[4 * at], bases_of_byte[static_cast<std::uint8_t>(packed[at])].data(), 4);
        }
        bases.resize(length);
        get_marks(bases, [](char& base) { base = 'N'; });
        get_marks(bases, [](char& base) { base |= lower_case_bit; });
        return bases;
    }

    ColumnReader places_;
    ColumnReader fields_;
    ColumnReader marks_;
    ColumnReader names_;
    ColumnReader bases_;
    std::span<const Library> libraries_;
    std::span<const ContigId> contig_ids_;
    /// In the store's numbering.
    Region last_;
};

}  // namespace

EncodedBlock encode_evidence(std::span<const EvidenceRead> reads) {
    Encoder encoder;
    Region region = reads.front().region;
    for (const EvidenceRead& read : reads) {
        encoder.put(read);
        // An unmapped read is found at the base where it is placed.
        region.end = std::max({region.end, read.region.end, read.region.start + 1});
    }
    return {region, encoder.pack()};
}

std::vector<EvidenceRead> decode_evidence(std::string_view bytes, std::span<const Library> libraries,
                                          std::span<const ContigId> contig_ids) {
    const UnpackedColumns columns(bytes);
    std::vector<EvidenceRead> reads;
    reads.reserve(columns[name_column].bytes_left() / sizeof(EvidenceRead::fragment));
    for (Decoder decoder(columns, libraries, contig_ids); !decoder.at_end();) decoder.get(reads.emplace_back());
    return reads;
}

}  // namespace svsignal
