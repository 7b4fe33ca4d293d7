#include <cmath>

#include <gmock/gmock.h>

#include "libsignal/plot/chart.hpp"
#include "libsignal/plot/scale.hpp"
#include "libsignal/plot/text.hpp"

namespace svsignal::plot {
namespace {

using testing::ElementsAre;
using testing::HasSubstr;
using testing::Not;

TEST(PlotScale, PlacesValuesAndChoosesRoundTicks) {
    const Scale linear{.least = -3, .most = 27, .first_pixel = 300, .last_pixel = 0};
    EXPECT_DOUBLE_EQ(linear.pixel(12), 150);
    EXPECT_THAT(linear.ticks(), ElementsAre(0, 5, 10, 15, 20, 25));

    const Scale logarithmic{.least = 10, .most = 1000, .last_pixel = 200, .logarithmic = true};
    EXPECT_DOUBLE_EQ(logarithmic.pixel(100), 100);
    EXPECT_THAT(logarithmic.ticks(), ElementsAre(10, 100, 1000));

    EXPECT_EQ(tick_label(0.1 * 3), "0.3");
    EXPECT_EQ(tick_label(25'000), "25k");
}

TEST(PlotChart, StacksBars) {
    // The data have 100 pixels of height, from 136 up to 36.
    const std::string svg = to_svg({.y = {.most = 10},
                                    .series = {{.mark = Mark::bars, .points = {{0, 2}}},  //
                                               {.mark = Mark::bars, .points = {{0, 5}}}},
                                    .height = 188});
    EXPECT_THAT(svg, testing::ContainsRegex(R"(y="116.0" width="[0-9.]+" height="20.0")"));
    EXPECT_THAT(svg, testing::ContainsRegex(R"(y="66.0" width="[0-9.]+" height="50.0")"));
}

TEST(PlotText, KeepsOnlyWhatXmlAllows) {
    EXPECT_EQ(printable("Zoë 试样"), "Zoë 试样");
    EXPECT_EQ(printable("Zo\xEB\tx\x01\xC0\x80\xED\xA0\x80\xE8"), "Zo??x???????");
    EXPECT_EQ(abridged("ëëë", 3), "ëë…");
    EXPECT_THAT(to_svg({.series = {{.mark = Mark::dots, .points = {{1, 1}}, .tips = {"Zo\xEB"}}}}),
                HasSubstr("<title>Zo?</title>"));
}

TEST(PlotChart, EscapesAllText) {
    const std::string svg =
        to_svg({.title = "<b>", .series = {{.name = "<b>", .mark = Mark::dots, .points = {{1, 1}}, .tips = {"<b>&"}}}});
    EXPECT_THAT(svg, Not(HasSubstr("<b>")));
    EXPECT_THAT(svg, HasSubstr("<title>&#60;b&#62;&#38;</title>"));
}

TEST(PlotChart, DrawsDegenerateDataWithFiniteNumbers) {
    for (const std::vector<Point>& points : std::vector<std::vector<Point>>{{}, {{0, 0}}, {{1, NAN}, {2, 3}, {2, 3}}}) {
        for (const Mark mark : {Mark::line, Mark::dots, Mark::bars}) {
            for (const bool logarithmic : {false, true}) {
                const Axis axis{.logarithmic = logarithmic};
                EXPECT_THAT(to_svg({.x = axis, .y = axis, .series = {{.mark = mark, .points = points}}}),
                            Not(testing::ContainsRegex("nan|inf")));
            }
        }
    }
}

}  // namespace
}  // namespace svsignal::plot
