#include "assembler/cohort/sample_sequences.hpp"

#include <algorithm>

#include "libsignal/mapping/raw_reads.hpp"

namespace svsignal {

void SampleSequences::stream(const std::function<void(std::size_t, std::vector<std::string>&)>& receive) const {
    for (std::size_t first = 0; first < samples; first += batch) {
        std::vector<std::vector<std::string>> fetched(std::min(batch, samples - first));
        for_each(fetched.size(), [&](std::size_t index) { fetched[index] = of(first + index); });
        for (std::size_t index = 0; index < fetched.size(); ++index) receive(first + index, fetched[index]);
    }
}

std::vector<std::string> read_sequences(const std::filesystem::path& path) {
    std::vector<std::string> sequences;
    const RawReadFile file = open_raw_reads(path);
    while (std::optional<RawRead> read = file.next()) sequences.push_back(std::move(read->bases));
    return sequences;
}

}  // namespace svsignal
