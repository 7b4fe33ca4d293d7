#include "predictors/depth_model.hpp"

#include <cmath>
#include <random>

#include <gmock/gmock.h>

#include "tests/support/program.hpp"
#include "tests/support/test_reads.hpp"

namespace svsignal {
namespace {

using testing::ElementsAre;
using testing::IsEmpty;

constexpr ContigId chr1 = contig_at(0);
constexpr Position length_bp = 300'000;
constexpr Position read_bp = 100;
constexpr double depth = 12;

constexpr Interval gap{20'000, 30'000};
constexpr Interval repeat{50'000, 60'000};
constexpr Interval cpg_island{92'000, 95'000};
constexpr Interval loss{100'000, 112'000};
constexpr Interval pile{150'000, 151'000};
constexpr Interval foreign{170'000, 178'000};
constexpr Interval gain{200'000, 215'000};
constexpr Interval gc_rich{250'000, 280'000};

MATCHER_P2(is_segment, interval, ratio, "") {
    return std::abs(arg.region.start - interval.start) < 700 && std::abs(arg.region.end - interval.end) < 700 &&
           std::abs(arg.ratio.value - ratio) < 0.15;
}

std::string fasta() {
    std::mt19937 random(1);
    std::string bases(length_bp, 'N');
    for (Position at = 0; at < length_bp; ++at) {
        const unsigned gc_percent = gc_rich.contains(at) ? 70 : 40;
        const bool is_strong = random() % 100 < (cpg_island.contains(at) ? 90 : gc_percent);
        if (!gap.contains(at)) bases[at] = (is_strong ? "GC" : "AT")[random() % 2];
    }
    return ">chr1\n" + bases + "\n";
}

class DepthModels : public testing::Test {
protected:
    Sandbox sandbox;
    Reference reference{sandbox.write("ref.fa", fasta())};
    std::optional<Store> store;

    /// Draws reads at `ratio_at` times the usual depth.
    DepthModel model_of(const std::function<double(Position)>& ratio_at) {
        std::mt19937 random(2);
        TestAlignments reads({{"chr1", length_bp}});
        for (Position start = 0; start + read_bp < length_bp; ++start) {
            if (gap.contains(start)) continue;
            const double share = random() / 0x1p32;
            for (int count = static_cast<int>(depth * ratio_at(start) / read_bp + share); count > 0; --count) {
                reads.add({.start = start,
                           .mapping_quality = repeat.contains(start) ? 0 : 60,
                           .tags = {foreign.contains(start) && start % 2 == 0 ? "NM:i:6" : "NM:i:0"}});
            }
        }
        return {store.emplace(reads.store(sandbox / "s.signals")), reference};
    }
};

Region on_chr1(Interval interval) { return {chr1, interval.start, interval.end}; }

TEST_F(DepthModels, FindsLossAndGainButNotGapRepeatPilesOrBias) {
    const DepthModel model = model_of([](Position at) {
        if (loss.contains(at) || gc_rich.contains(at)) return 0.5;
        if (gain.contains(at)) return 1.5;
        return pile.contains(at) ? 20.0 : repeat.contains(at) || foreign.contains(at) ? 2.0 : 1.0;
    });
    EXPECT_THAT(model.segments(reference.contigs().whole(chr1)),
                ElementsAre(is_segment(loss, 0.5), is_segment(gain, 1.5)));
    EXPECT_NEAR(model.gc_bias(0.7) / model.gc_bias(0.4), 0.5, 0.06);
    EXPECT_NEAR(model.contig_ratio(chr1).value(), 1, 0.03);
    EXPECT_NEAR(model.ratio(on_chr1(gc_rich))->value, 1, 0.08);
    EXPECT_NEAR(model.ratio(on_chr1(pile).padded(10'000))->value, 1, 0.1);
    EXPECT_FALSE(model.ratio(on_chr1(gap)));
    EXPECT_FALSE(model.ratio(on_chr1(repeat)));
    EXPECT_NEAR(model.ratio({chr1, 10'000, 30'000})->usable_share, 0.5, 0.01);
    EXPECT_GT(model.ratio({chr1, 70'000, 70'300})->error, 2 * model.ratio({chr1, 70'000, 90'000})->error);
}

TEST_F(DepthModels, AGcContentTooRareToMeasureIsNoLoss) {
    const DepthModel model = model_of([](Position at) { return cpg_island.contains(at) ? 0.3 : 1; });
    const DepthRatio ratio = model.ratio(on_chr1(cpg_island).padded(1500)).value();
    EXPECT_NEAR(ratio.value, 1, 0.15);
    EXPECT_EQ(ratio.usable_share, 1);
    EXPECT_THAT(model.segments(reference.contigs().whole(chr1)), IsEmpty());
}

TEST_F(DepthModels, RatioIsExactAtItsEnds) {
    const DepthModel model = model_of([](Position at) { return Interval{70'120, 70'830}.contains(at) ? 0 : 1; });
    EXPECT_EQ(model.ratio({chr1, 70'120 + read_bp, 70'830})->value, 0);
}

TEST_F(DepthModels, WavesAreMeasuredAndNotCalled) {
    const DepthModel model = model_of([](Position at) { return 1 + 0.4 * std::sin(at / 5000.0); });
    EXPECT_THAT(model.segments(reference.contigs().whole(chr1)), IsEmpty());
    EXPECT_GT(model.ratio({chr1, 100'000, 200'000})->error, 0.15);
}

TEST_F(DepthModels, SlicesGiveRatiosButNoSegments) {
    const DepthModel model = model_of([](Position at) { return at % 100'000 < 8000 ? 1 : 0; });
    EXPECT_THAT(model.segments(reference.contigs().whole(chr1)), IsEmpty());
    EXPECT_FALSE(model.contig_ratio(chr1));
    EXPECT_NEAR(model.ratio({chr1, 101'000, 107'000})->value, 1, 0.15);
    EXPECT_FALSE(model.ratio({chr1, 220'000, 230'000}));
}

TEST_F(DepthModels, ALossThatIsMostOfASliceIsStillALoss) {
    const DepthModel model = model_of([](Position at) {
        return loss.contains(at) ? 2 : Interval{loss.start - 3000, loss.end + 3000}.contains(at) ? 4 : 0;
    });
    EXPECT_NEAR(model.ratio(on_chr1(loss))->value, 0.5, 0.06);
}

TEST_F(DepthModels, CapturedDataGivesNoSegments) {
    const DepthModel model = model_of([](Position at) { return at % 30'000 < 3000 ? 5 : 0.1; });
    EXPECT_THAT(model.segments(reference.contigs().whole(chr1)), IsEmpty());
}

}  // namespace
}  // namespace svsignal
