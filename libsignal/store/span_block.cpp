#include <array>
#include <cstdlib>

#include "libsignal/store/blocks.hpp"
#include "libsignal/store/columns.hpp"

namespace svsignal {
namespace {

enum Column : std::uint8_t {
    start_column,
    flag_column,
    length_column,
    fragment_low_column,
    fragment_high_column,
    edit_column,
    library_column,
    gap_column,
    gap_length_column,
    column_count
};

// The flags of a plain read fit the seven bits of a one-byte number. The pairing takes the lowest three.
constexpr unsigned pairing_mask = 7;
constexpr unsigned reverse_flag = 1 << 3;
constexpr unsigned right_read_flag = 1 << 4;
constexpr unsigned new_length_flag = 1 << 5;
constexpr unsigned ambiguous_flag = 1 << 6;
constexpr unsigned doubtful_flag = 1 << 7;
constexpr unsigned clipped_flag = 1 << 8;
constexpr unsigned evidence_flag = 1 << 9;
constexpr unsigned complex_flag = 1 << 10;
constexpr unsigned gapped_flag = 1 << 11;
constexpr unsigned supplementary_flag = 1 << 12;

constexpr unsigned flag_if(bool condition, unsigned flag) { return static_cast<unsigned>(condition) * flag; }

unsigned flags_of(const Span& span) {
    return static_cast<unsigned>(span.pairing) | flag_if(span.strand == Strand::reverse, reverse_flag) |
           flag_if(span.fragment_bp < 0, right_read_flag) |
           flag_if(span.mapping == MappingClass::ambiguous, ambiguous_flag) |
           flag_if(span.mapping == MappingClass::doubtful, doubtful_flag) | flag_if(span.is_clipped, clipped_flag) |
           flag_if(span.is_evidence, evidence_flag) | flag_if(span.is_complex, complex_flag) |
           flag_if(span.is_supplementary, supplementary_flag);
}

void apply_flags(std::uint64_t flags, Span& span) {
    span.pairing = static_cast<Pairing>(flags & pairing_mask);
    if (span.pairing > Pairing::mate_unmapped) throw MalformedBlock();
    span.strand = (flags & reverse_flag) != 0 ? Strand::reverse : Strand::forward;
    if ((flags & ambiguous_flag) != 0) span.mapping = MappingClass::ambiguous;
    if ((flags & doubtful_flag) != 0) span.mapping = MappingClass::doubtful;
    span.is_clipped = (flags & clipped_flag) != 0;
    span.is_evidence = (flags & evidence_flag) != 0;
    span.is_complex = (flags & complex_flag) != 0;
    span.is_supplementary = (flags & supplementary_flag) != 0;
}

constexpr bool has_fragment(Pairing pairing) {
    return pairing == Pairing::ordinary || pairing == Pairing::everted || pairing == Pairing::same_strand;
}

/// A span's gaps are pairs of a distance from the last one and a length, and end with a length of zero.
void decode_gaps(ColumnReader& distances, ColumnReader& lengths, SpanBlock& block) {
    const Span& span = block.spans.back();
    Position at = span.start;
    while (const Position length = lengths.get_up_to(span.end - at)) {
        at += distances.get_up_to(span.end - at - length) + length;
        block.gaps.push_back({static_cast<std::uint32_t>(block.spans.size() - 1),
                              static_cast<std::int32_t>(at - length), static_cast<std::int32_t>(at)});
    }
}

}  // namespace

EncodedBlock encode_spans(ContigId contig, const SpanBlock& block) {
    std::array<ColumnWriter, column_count> columns;
    for (ColumnWriter& column : columns) column.expect(Redundancy::common_values);
    columns[fragment_low_column].expect(Redundancy::none);
    const bool has_libraries =
        std::any_of(block.spans.begin(), block.spans.end(), [](const Span& span) { return span.library != 0; });
    Region region{contig, block.spans.front().start, 0};
    columns[start_column].put(block.spans.size());
    Position start = 0;
    Position length = 0;
    auto gap = block.gaps.begin();
    for (std::uint32_t index = 0; index < block.spans.size(); ++index) {
        const Span& span = block.spans[index];
        const auto has_gap = [&] { return gap != block.gaps.end() && gap->span == index; };
        const bool is_new_length = span.end - span.start != length;
        columns[start_column].put(span.start - start);
        columns[flag_column].put(flags_of(span) | flag_if(is_new_length, new_length_flag) |
                                 flag_if(has_gap(), gapped_flag));
        start = span.start;
        length = span.end - span.start;
        if (is_new_length) columns[length_column].put(length);
        if (has_fragment(span.pairing)) {
            columns[fragment_low_column].put_byte(std::abs(span.fragment_bp));
            columns[fragment_high_column].put(std::abs(span.fragment_bp) >> 8);
        }
        columns[edit_column].put(span.edits);
        if (has_libraries) columns[library_column].put(span.library);
        if (has_gap()) {
            for (Position at = start; has_gap(); at = gap++->end) {
                columns[gap_column].put(gap->start - at);
                columns[gap_length_column].put(gap->end - gap->start);
            }
            columns[gap_length_column].put(0);
        }
        region.end = std::max(region.end, span.end);
    }
    return {region, pack_columns(columns)};
}

SpanBlock decode_spans(std::string_view bytes, std::span<const Library> libraries) {
    const UnpackedColumns columns(bytes);
    ColumnReader starts = columns[start_column];
    ColumnReader all_flags = columns[flag_column];
    ColumnReader lengths = columns[length_column];
    ColumnReader fragment_lows = columns[fragment_low_column];
    ColumnReader fragment_highs = columns[fragment_high_column];
    ColumnReader edits = columns[edit_column];
    ColumnReader library_ids = columns[library_column];
    ColumnReader gap_distances = columns[gap_column];
    ColumnReader gap_lengths = columns[gap_length_column];

    if (libraries.empty()) throw MalformedBlock();
    const bool has_libraries = !library_ids.at_end();

    SpanBlock block;
    const std::size_t count = starts.get_count();
    block.spans.reserve(count);
    Position start = 0;
    Position length = 0;
    for (std::size_t index = 0; index < count; ++index) {
        Span& span = block.spans.emplace_back();
        const std::uint64_t flags = all_flags.get();
        apply_flags(flags, span);
        start += starts.get_up_to(max_position - start);
        if ((flags & new_length_flag) != 0) length = lengths.get_up_to(max_position);
        span.start = start;
        span.end = start + length;
        if (has_fragment(span.pairing)) {
            const Position size = fragment_lows.get_byte() | fragment_highs.get_up_to(max_position) << 8;
            span.fragment_bp = (flags & right_read_flag) != 0 ? -size : size;
        }
        span.edits = edits.get_up_to(max_position);
        if (has_libraries) span.library = library_ids.get_up_to(std::ssize(libraries) - 1);
        span.pairing = judge_pairing(span.pairing, libraries[span.library].orientation);
        if ((flags & gapped_flag) != 0) decode_gaps(gap_distances, gap_lengths, block);
    }
    return block;
}

}  // namespace svsignal
