#pragma once

#include <algorithm>
#include <random>
#include <string>

#include <fmt/core.h>
#include <gmock/gmock.h>

#include "libsignal/genome/bases.hpp"
#include "tests/support/program.hpp"
#include "tests/support/random_bases.hpp"

namespace svsignal {

/// Long reads and contigs written in code, on two contigs of random bases.
class LongReads : public testing::Test {
protected:
    Sandbox sandbox;
    const std::string chr1 = random_bases(40'000, 1);
    const std::string chr2 = random_bases(40'000, 2);

    LongReads() { sandbox.write("ref.fa", ">chr1\n" + chr1 + "\n>chr2\n" + chr2 + "\n"); }

    static std::string records(const std::string& name, int count, int start, const std::string& cigar,
                               const std::string& bases = "*", const std::string& tags = "") {
        std::string text;
        for (int read = 0; read < count; ++read) {
            text += name + std::to_string(read) + "\t0\tchr1\t" + std::to_string(start + 1) + "\t60\t" + cigar +
                    "\t*\t0\t0\t" + bases + "\t*\tNM:i:20" + tags + "\n";
        }
        return text;
    }

    void write_sam(const std::string& name, const std::string& lines) {
        sandbox.write(name, "@SQ\tSN:chr1\tLN:40000\n@SQ\tSN:chr2\tLN:40000\n" + lines);
    }

    /// The calls of `svsignal run`, in the format of `bcftools query`.
    std::string calls(const std::string& arguments, const std::string& format) {
        const Outcome outcome = sandbox.run("svsignal run -r ref.fa -o out " + arguments + " && bcftools query -f '" +
                                            format + "\\n' out/calls.vcf.gz");
        EXPECT_EQ(outcome.status, 0) << outcome.err;
        return outcome.out;
    }

    /// Reads of `read_bp` that start every `step_bp` and run off both ends, on alternate strands. A third each of their
    /// errors are wrong, missing and extra bases.
    static std::string tiled(const std::string& bases, int read_bp, int step_bp, unsigned errors_per_thousand = 0) {
        std::mt19937 random(bases.size());
        std::string text;
        for (int end = 1000; end < std::ssize(bases) + read_bp - 1000; end += step_bp) {
            std::string read;
            for (const char base : bases.substr(std::max(0, end - read_bp), std::min(end, read_bp))) {
                const auto error = random() % 1000 < errors_per_thousand ? random() % 3 : 3;
                if (error < 2) read += base_of(random() % 4);
                if (error % 2 == 1) read += base;
            }
            text += fmt::format(">r{}_{}\n{}\n", bases.size(), end,
                                end / step_bp % 2 == 0 ? read : reverse_complement(read));
        }
        return text;
    }

    [[nodiscard]] std::string with_insertion(const std::string& inserted) const {
        return chr1.substr(0, 8000) + inserted + chr1.substr(8000, 8000);
    }

    /// Four error-free reads of `bases`, aligned by `run`.
    void write_reads(const std::string& bases) {
        std::string text;
        for (int read = 0; read < 4; ++read) {
            text += ">r" + std::to_string(read) + "\n" + (read % 2 == 0 ? bases : reverse_complement(bases)) + "\n";
        }
        sandbox.write("reads.fa", text);
    }
};

}  // namespace svsignal
