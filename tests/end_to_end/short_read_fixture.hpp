#pragma once

#include <functional>
#include <random>
#include <string>

#include <fmt/core.h>
#include <gmock/gmock.h>
#include <nlohmann/json.hpp>

#include "libsignal/genome/bases.hpp"
#include "libsignal/genome/coordinates.hpp"
#include "tests/support/program.hpp"
#include "tests/support/random_bases.hpp"

namespace svsignal {

/// How `ShortReads::sequence` makes and reads a library's molecules.
struct Protocol {
    double depth = 15;
    Position fragment_bp = 400;
    /// Changes a molecule before it is read.
    std::function<std::string(const std::string&)> prepare = [](const std::string& molecule) { return molecule; };
    /// How often a molecule is read, given its place in the haplotype.
    std::function<int(Interval)> copies = [](Interval) { return 1; };
    /// What a read has once it runs off its molecule.
    std::string adapter = "AGATCGGAAGAGCACACGTCTGAACTCCAGTCAC";
    bool is_circular = false;
};

/// Pairs of 150 bases drawn in code, which `run` aligns.
class ShortReads : public testing::Test {
protected:
    static constexpr Position read_bp = 150;

    Sandbox sandbox;
    const std::string chr1 = random_bases(24'000, 1);
    std::mt19937 random{chr1.size()};
    /// Of the last `calls`.
    std::string warnings;

    ShortReads() { set_reference(">chr1\n" + chr1); }

    void set_reference(const std::string& fasta) { sandbox.write("ref.fa", fasta + '\n'); }

    Position below(Position limit) { return static_cast<Position>(random() % limit); }
    std::string any_bases(Position length) { return random_bases(length, random()); }

    void read_molecule(const std::string& molecule, const Protocol& protocol = {}) {
        ++pairs_;
        for (const std::string& strand : {molecule, reverse_complement(molecule)}) {
            std::string bases = strand + protocol.adapter;
            bases.resize(read_bp, 'G');
            fastq_ += fmt::format("@p{}\n{}\n+\n{}\n", pairs_, bases, std::string(read_bp, 'F'));
        }
    }

    void sequence(const std::string& haplotype, const Protocol& protocol = {}) {
        const std::string source = protocol.is_circular ? haplotype + haplotype : haplotype;
        const double read_bases = 2.0 * static_cast<double>(std::min(read_bp, protocol.fragment_bp));
        for (auto left = std::llround(protocol.depth * static_cast<double>(haplotype.size()) / read_bases); left > 0;
             --left) {
            const Position spread_bp = protocol.fragment_bp / 4;
            const Position length = protocol.fragment_bp + below(spread_bp) - below(spread_bp);
            const Position start = below(std::ssize(haplotype) - (protocol.is_circular ? 0 : length));
            const std::string fragment = source.substr(start, length);
            const std::string molecule = protocol.prepare(below(2) == 0 ? fragment : reverse_complement(fragment));
            for (int copy = protocol.copies({start, start + length}); copy > 0; --copy)
                read_molecule(molecule, protocol);
        }
    }

    /// Standard output of a script that must succeed.
    std::string output_of(const std::string& script) {
        const Outcome outcome = sandbox.run("set -e; " + script);
        EXPECT_EQ(outcome.status, 0) << outcome.err;
        warnings = outcome.err;
        return outcome.out;
    }

    /// Type, position to the nearest hundred, length and genotype of each record.
    static std::string listing(const std::string& file) {
        return "bcftools query -f '%SVTYPE %POS %SVLEN [%GT]\\n' " + file +
               " | awk '{ $2 = int($2 / 100 + 0.5) * 100; print }'";
    }

    /// Of all that was sequenced so far, which leaves `out/s.aligned.bam` and `out/s.signals`.
    std::string calls(const std::string& options = "") {
        sandbox.write("s.fq", fastq_);
        return output_of("svsignal run --no-report --no-igv -r ref.fa -o out s.fq " + options + "; " +
                         listing("out/calls.vcf.gz"));
    }

    [[nodiscard]] nlohmann::json summary() const {
        return nlohmann::json::parse(sandbox.read("out/summary.json"))["samples"][0];
    }

private:
    std::string fastq_;
    int pairs_ = 0;
};

}  // namespace svsignal
