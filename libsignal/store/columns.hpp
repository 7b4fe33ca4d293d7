#pragma once

#include <cstdint>
#include <span>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include "libsignal/error.hpp"

namespace svsignal {

/// Bytes that break the store's format. Whoever knows the file's name turns this into a message for the user.
class MalformedBlock : public Error {
public:
    MalformedBlock() : Error("a block of a signal store is malformed") {}
};

/// What there is to gain in a column. The search for repeats is most of the work of compression, and in a column of
/// small numbers it finds only chance ones, which cost more than they save.
enum class Redundancy : std::uint8_t { repeats, common_values, none };

/// One field of all the records of a block, as variable-length numbers: seven bits a byte, the lowest first.
class ColumnWriter {
public:
    void put(std::uint64_t number) {
        for (; number >= 0x80; number >>= 7) put_byte(number | 0x80);
        put_byte(number);
    }
    void put_signed(std::int64_t number) { put(static_cast<std::uint64_t>(number) << 1 ^ (number < 0 ? ~0ULL : 0)); }
    void put_byte(std::uint8_t byte) { *extend(1) = static_cast<char>(byte); }
    /// Adds `count` bytes for the caller to fill.
    char* extend(std::size_t count) {
        if (size_ + count > room_.size()) grow(count);
        return room_.data() + std::exchange(size_, size_ + count);
    }
    /// Eight bytes, for a number whose high bits are as busy as its low ones.
    void put_word(std::uint64_t word);
    /// Exact, and short for a whole number.
    void put_real(double number);
    void put_text(std::string_view text);

    void expect(Redundancy redundancy) { redundancy_ = redundancy; }

    [[nodiscard]] std::string_view bytes() const { return {room_.data(), size_}; }
    [[nodiscard]] Redundancy redundancy() const { return redundancy_; }

private:
    void grow(std::size_t count);

    std::string room_;
    std::size_t size_ = 0;
    Redundancy redundancy_ = Redundancy::repeats;
};

/// Reads what a `ColumnWriter` wrote, and throws `MalformedBlock` rather than pass the end or a limit.
class ColumnReader {
public:
    explicit ColumnReader(std::string_view bytes) : bytes_(bytes) {}

    [[nodiscard]] bool at_end() const { return bytes_.empty(); }
    [[nodiscard]] std::size_t bytes_left() const { return bytes_.size(); }

    std::uint64_t get() {
        const std::uint8_t first = get_byte();
        return first < 0x80 ? first : get_rest(first);
    }
    std::int64_t get_up_to(std::int64_t limit) {
        const std::uint64_t number = get();
        if (limit < 0 || number > static_cast<std::uint64_t>(limit)) throw MalformedBlock();
        return static_cast<std::int64_t>(number);
    }
    std::int64_t get_signed(std::int64_t largest_magnitude) {
        const std::int64_t number = get_up_to(2 * largest_magnitude);
        return number >> 1 ^ -(number & 1);
    }
    /// How many items follow in this column, each of at least one byte.
    std::size_t get_count() { return get_up_to(static_cast<std::int64_t>(bytes_.size())); }
    std::uint8_t get_byte() { return get_bytes(1).front(); }
    std::string_view get_bytes(std::size_t count) {
        if (count > bytes_.size()) throw MalformedBlock();
        const std::string_view taken = bytes_.substr(0, count);
        bytes_.remove_prefix(count);
        return taken;
    }
    std::uint64_t get_word();
    double get_real();
    std::string_view get_text() { return get_bytes(get()); }

private:
    std::uint64_t get_rest(std::uint8_t first);

    std::string_view bytes_;
};

/// Joins columns into a block. Each is compressed alone, so that each gets an entropy code of its own.
[[nodiscard]] std::string pack_columns(std::span<const ColumnWriter> columns);

/// The columns of a block, decompressed.
class UnpackedColumns {
public:
    explicit UnpackedColumns(std::string_view block);

    [[nodiscard]] std::size_t size() const { return columns_.size(); }
    /// Refers to this object.
    [[nodiscard]] ColumnReader operator[](std::size_t column) const {
        if (column >= columns_.size()) throw MalformedBlock();
        return ColumnReader(columns_[column]);
    }

private:
    std::vector<std::string> columns_;
};

}  // namespace svsignal
