#pragma once

#include <string>

#include <gmock/gmock.h>

#include "tests/support/program.hpp"

namespace svsignal {

/// For tests of the program on one small sample, which is simulated and called once: `ref.fa` (chr1 and chr2, of 20 kb
/// each), `sample1.bam`, `truth.vcf.gz`, `s.signals` and `calls.vcf.gz`. Each test works in a copy.
class SimulatedSample : public testing::Test {
protected:
    /// What `kinds` prints for the right calls.
    static constexpr const char* true_kinds = "DEL DUP INS INV\n";

    void SetUp() override;

    /// Runs bash that stops at the first failure, and has these functions:
    /// - `records FILE` prints a VCF or BCF file without its header;
    /// - `kinds FILE` prints the types of its records, sorted, on one line;
    /// - `edit_reads AWK` prints the sample as SAM, with that program run on each record.
    [[nodiscard]] Outcome run(const std::string& script) const;
    /// Standard output of a script that must succeed.
    std::string output_of(const std::string& script) const;
    /// The script must fail with one line that holds `message`, and leave nothing whose name starts with `bad`.
    void expect_refusal(const std::string& script, const std::string& message, int status = 1) const;

    [[nodiscard]] const Sandbox& sandbox() const { return sandbox_; }

private:
    Sandbox sandbox_;
};

}  // namespace svsignal
