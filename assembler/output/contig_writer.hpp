#pragma once

#include <filesystem>
#include <span>
#include <string_view>
#include <vector>

#include "assembler/local/assembler.hpp"
#include "assembler/local/contig_alignment.hpp"
#include "libsignal/genome/contigs.hpp"

namespace svsignal {

struct AlignedContig {
    AssembledContig contig;
    std::vector<AlignedPiece> pieces;
};

/// FASTA, with each contig's reads and pieces in its description, and in lower case outside its core.
void write_contig_fasta(const std::filesystem::path& path, std::span<const AlignedContig> aligned,
                        const Contigs& contigs);

/// A sorted BAM with its index. Pieces that follow each other on the reference make one record, with the insertions and
/// deletions between them in its CIGAR; the other pieces make supplementary records.
void write_contig_bam(const std::filesystem::path& path, std::span<const AlignedContig> aligned, const Contigs& contigs,
                      std::string_view command_line);

}  // namespace svsignal
