#pragma once

#include <cstdint>
#include <span>
#include <string>

#include "assembler/local/assembler.hpp"
#include "libsignal/genome/contigs.hpp"

namespace svsignal {

enum class GraphFormat : std::uint8_t { gfa, dot, graphml };

/// The pruned graph that `assemble` starts from, at the first k of `options`. Each unitig comes with its bases, its
/// weight, its number of reads and, if it is an anchor, its place among `contigs`.
[[nodiscard]] std::string graph_text(std::span<const AssemblyRead> reads, const AssemblyOptions& options,
                                     const Contigs& contigs, GraphFormat format);

}  // namespace svsignal
