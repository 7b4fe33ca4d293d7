#include <fmt/core.h>

#include "tests/support/sanitizers.hpp"
#include "tests/support/simulated_sample.hpp"

namespace svsignal {
namespace {

class LittleMemory : public SimulatedSample, public testing::WithParamInterface<const char*> {};

TEST_P(LittleMemory, GivesTheRightCallsOrSaysSo) {
    if (is_sanitized) GTEST_SKIP() << "the sanitizers cannot run under ulimit -v";
    // From the least with which the system can load the program, up to enough.
    EXPECT_EQ(output_of(fmt::format(R"(samtools sort -n sample1.bam | samtools fastq > reads.fq
        samtools view -C -T ref.fa -o reads.cram sample1.bam; ulimit -c 0; kb=20000
        until (ulimit -v $kb; svsignal --version) &>/dev/null; do kb=$((kb + 2000)); done
        for ((; kb < 900000; kb += kb / 20)); do
            status=0; rm -rf o
            (ulimit -v $kb; exec timeout 60 svsignal run -t 3 -r ref.fa -o o {}) 2>log || status=$?
            [ $status != 0 ] || break
            [ $status = 1 ] && grep -q 'svsignal: error: .*memory' log || echo "$kb KB: status $status, $(cat log)."
        done
        kinds o/calls.vcf.gz)",
                                    GetParam())),
              true_kinds);
}

INSTANTIATE_TEST_SUITE_P(Inputs, LittleMemory, testing::Values("sample1.bam", "reads.cram", "reads.fq"));

using Crash = SimulatedSample;

TEST_F(Crash, WithMemoryToSpareStaysASignal) {
    if (is_sanitized) GTEST_SKIP() << "the sanitizers catch the signal themselves";
    EXPECT_EQ(output_of(R"(ulimit -c 0; mkfifo reads; svsignal extract -o s reads & exec 3> reads
        kill -ABRT $!; wait $! || kill -l $?)"),
              "ABRT\n");
}

}  // namespace
}  // namespace svsignal
