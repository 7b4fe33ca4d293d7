#include "libsignal/store/columns.hpp"

#include <bit>
#include <memory>

// For the name of one parameter. No function of that part of the interface is used.
#define ZSTD_STATIC_LINKING_ONLY
#include <zstd.h>

namespace svsignal {
namespace {

/// Columns have few repeats to search for; nearly all the gain is from the entropy code, which every level has.
constexpr int compression_level = 1;
/// Shorter matches are chance in columns of small numbers, and cost more than the bytes they replace.
constexpr int min_match_bytes = 7;
/// Below this, zstd's frame and code table save next to nothing, and still take microseconds to decode.
constexpr std::size_t min_compressed_bytes = 128;
/// Bounds what a hostile file can make us allocate. The names of ten million contigs fit.
constexpr std::int64_t max_column_bytes = 1 << 29;

/// Empty where compression does not pay. Valid until the thread's next call.
std::string_view compress(std::string_view bytes, Redundancy redundancy) {
    if (bytes.size() < min_compressed_bytes || redundancy == Redundancy::none) return {};
    thread_local const std::unique_ptr<ZSTD_CCtx, decltype(&ZSTD_freeCCtx)> context(ZSTD_createCCtx(), ZSTD_freeCCtx);
    thread_local std::string frame;
    frame.resize(std::max(frame.size(), ZSTD_compressBound(bytes.size())));
    if (!context) throw std::bad_alloc();
    ZSTD_CCtx_setParameter(context.get(), ZSTD_c_compressionLevel, compression_level);
    ZSTD_CCtx_setParameter(context.get(), ZSTD_c_minMatch, min_match_bytes);
    // At this level the target length is the stride of the search, and the entropy code must then be asked for.
    ZSTD_CCtx_setParameter(context.get(), ZSTD_c_targetLength,
                           redundancy == Redundancy::repeats ? 0 : ZSTD_TARGETLENGTH_MAX);
    ZSTD_CCtx_setParameter(context.get(), ZSTD_c_literalCompressionMode, 1);
    const std::size_t size = ZSTD_compress2(context.get(), frame.data(), frame.size(), bytes.data(), bytes.size());
    if (ZSTD_isError(size) != 0) throw std::bad_alloc();
    return {frame.data(), size < bytes.size() ? size : 0};
}

std::string decompress(std::string_view frame) {
    thread_local const std::unique_ptr<ZSTD_DCtx, decltype(&ZSTD_freeDCtx)> context(ZSTD_createDCtx(), ZSTD_freeDCtx);
    if (!context) throw std::bad_alloc();
    const auto size = ZSTD_getFrameContentSize(frame.data(), frame.size());
    if (size > max_column_bytes) throw MalformedBlock();
    std::string bytes(size, '\0');
    if (ZSTD_decompressDCtx(context.get(), bytes.data(), size, frame.data(), frame.size()) != size) {
        throw MalformedBlock();
    }
    return bytes;
}

}  // namespace

void ColumnWriter::grow(std::size_t count) {
    constexpr std::size_t first_room_bytes = 1000;
    room_.resize(std::max(first_room_bytes, 2 * size_ + count));
}

void ColumnWriter::put_word(std::uint64_t word) {
    for (int shift = 0; shift < 64; shift += 8) put_byte(word >> shift);
}

// A round number's mantissa ends in zeros, which reversing the bytes turns into leading ones that cost nothing.
void ColumnWriter::put_real(double number) { put(__builtin_bswap64(std::bit_cast<std::uint64_t>(number))); }

void ColumnWriter::put_text(std::string_view text) {
    put(text.size());
    text.copy(extend(text.size()), text.size());
}

std::uint64_t ColumnReader::get_rest(std::uint8_t first) {
    std::uint64_t number = first & 0x7f;
    for (int shift = 7; shift < 64; shift += 7) {
        const std::uint64_t byte = get_byte();
        number |= (byte & 0x7f) << shift;
        if (byte < 0x80) return number;
    }
    throw MalformedBlock();
}

std::uint64_t ColumnReader::get_word() {
    std::uint64_t word = 0;
    for (int shift = 0; shift < 64; shift += 8) word |= std::uint64_t{get_byte()} << shift;
    return word;
}

double ColumnReader::get_real() { return std::bit_cast<double>(__builtin_bswap64(get())); }

std::string pack_columns(std::span<const ColumnWriter> columns) {
    ColumnWriter block;
    for (const ColumnWriter& column : columns) {
        if (column.bytes().size() > max_column_bytes) {
            throw Error("a block of the store would pass {} bytes; leave out the largest records", max_column_bytes);
        }
        const std::string_view frame = compress(column.bytes(), column.redundancy());
        block.put_byte(frame.empty() ? 0 : 1);
        block.put_text(frame.empty() ? column.bytes() : frame);
    }
    return std::string(block.bytes());
}

UnpackedColumns::UnpackedColumns(std::string_view block) {
    constexpr std::size_t max_columns = 16;
    columns_.reserve(max_columns);
    for (ColumnReader reader(block); !reader.at_end();) {
        if (columns_.size() == max_columns) throw MalformedBlock();
        const bool is_compressed = reader.get_up_to(1) == 1;
        const std::string_view stored = reader.get_text();
        columns_.push_back(is_compressed ? decompress(stored) : std::string(stored));
    }
}

}  // namespace svsignal
