#pragma once

#include <cstdint>
#include <filesystem>
#include <memory>
#include <string>
#include <vector>

namespace svsignal {

/// Finds a store's reads by the keys of read_keys.hpp, at a cost that does not grow with the store. One that was
/// written without the index is read whole, to make it in TMPDIR. Holds the file open. Thread-safe.
class ReadIndex {
public:
    explicit ReadIndex(const std::filesystem::path& store);
    ~ReadIndex();

    /// The numbers of the reads with this key, of which a few may have it by way of another k-mer.
    [[nodiscard]] std::vector<std::uint32_t> find(std::uint32_t key) const;
    /// As in `EvidenceRead`.
    [[nodiscard]] std::string bases(std::uint32_t read) const;
    /// The reads that the index had no room for.
    [[nodiscard]] std::int64_t left_out() const;

private:
    struct State;
    std::unique_ptr<State> state_;
};

}  // namespace svsignal
