#include "tools/report/figure.hpp"

#include <cmath>

#include <fmt/core.h>

#include "libsignal/plot/scale.hpp"
#include "libsignal/vcf/text_fields.hpp"
#include "tools/report/colours.hpp"
#include "tools/report/lanes.hpp"
#include "tools/report/wording.hpp"

namespace svsignal::report {
namespace {

using plot::Font;
using plot::Path;
using plot::Svg;

// Measures of the layout, in pixels. The width suits a slide.
constexpr double figure_width = 1120;
constexpr double margin = 20;
constexpr double plot_left = 150;
constexpr double plot_right = figure_width - margin;
constexpr double axis_y = 108;
constexpr double call_y = 130;

/// Reads without mates show a breakpoint only by crossing it, but aligners may place a long read's gap this far off.
constexpr Position unpaired_flank_bp = 1000;
constexpr Position min_flank_bp = 400;
/// Room for a mate-pair library, and a bound on the work.
constexpr Position max_flank_bp = 10'000;

/// The tracks that count reads. The two that count edits would need a scale of their own.
constexpr std::array signal_names{"clipped",     "insert-long",      "insert-short",  "everted",
                                  "same-strand", "interchromosomal", "mate-unmapped", "mapq0"};
/// A signal gets a lane if in some sample it reaches this share of the depth, and more than one read.
constexpr double min_signal_share = 0.08;
constexpr double min_signal_reads = 1.5;

/// What is drawn for one sample.
struct SampleView {
    const ShownSample& shown;
    const Sample& sample;
    Profile depth;
    /// By `signal_names`.
    std::vector<Profile> signals;
    ReadTraces reads;
};

/// Far enough to see both reads of any pair that spans a breakpoint.
Position flank_for(const Call& call, std::span<const Store> stores) {
    Position flank_bp = min_flank_bp;
    for (const ShownSample& shown : call.shown) {
        for (const Library& library : stores[shown.sample].sample().libraries) {
            const bool is_paired = library.orientation != PairOrientation::unpaired;
            flank_bp = std::max(flank_bp, is_paired ? library.max_fragment_bp : unpaired_flank_bp);
        }
    }
    return std::min(flank_bp, max_flank_bp);
}

SampleView look_at(const Store& store, const ShownSample& shown, const Call& call, std::span<const Region> windows,
                   const Ruler& ruler) {
    std::vector<std::vector<Span>> spans;
    for (const Region& window : windows) spans.push_back(store.spans(window));
    SampleView view{shown, store.sample(), depth_profile(store, ruler), {}, trace_reads(store, call, windows, spans)};
    for (const std::string_view name : signal_names) {
        // Nearly every long read is clipped a little, somewhere.
        const bool is_telling = view.sample.kind == InputKind::short_reads || name == "mapq0";
        view.signals.push_back(is_telling ? signal_profile(*find_standard_track(name), view.sample, ruler, spans)
                                          : Profile());
    }
    return view;
}

/// All samples get the same lanes, so that a signal's absence shows too.
std::vector<std::size_t> notable_signals(std::span<const SampleView> views) {
    std::vector<std::size_t> notable;
    for (std::size_t signal = 0; signal < signal_names.size(); ++signal) {
        const auto stands_out = [&](const SampleView& view) {
            return peak_of(view.signals[signal]) >= std::max(min_signal_reads, min_signal_share * view.sample.depth);
        };
        if (std::ranges::any_of(views, stands_out)) notable.push_back(signal);
    }
    return notable;
}

void draw_heading(Svg& svg, const Call& call, const Contigs& contigs, std::size_t samples) {
    svg.fill(Path().box({margin, 16}, {margin + 5, 58}), colour_of(call.type));
    svg.text({margin + 15, 27}, title_of(call), {.size = 21, .bold = true});
    std::string locus = locus_of(call, contigs);
    if (call.source) locus += ", copied from " + abridged(contigs.describe(*call.source), 50);
    svg.text({margin + 15, 50}, locus, {.size = 14, .colour = faint_ink});

    std::vector<std::string> facts;
    if (call.id != ".") facts.push_back(call.id);
    if (call.quality) facts.push_back(fmt::format("QUAL {:g}", *call.quality));
    facts.push_back(call.filter.empty() ? "PASS" : call.filter);
    if (call.shown.size() < samples) {
        facts.push_back(fmt::format("{}; {} of {} samples shown", counted(call.carriers, "carrier"), call.shown.size(),
                                    with_commas(samples)));
    }
    svg.text({plot_right, 27}, vcf::join(facts, " · "), {.size = 13, .colour = faint_ink, .anchor = "end"});
    svg.text({plot_right, 50}, std::string(name_of(call.verdict)) + (call.remark.empty() ? "" : ": ") + call.remark,
             {.size = 13,
              .colour = colour_of(call.verdict == Verdict::true_call ? SvType::duplication : SvType::deletion),
              .anchor = "end",
              .bold = true});
}

void draw_axis(Svg& svg, const Panel& panel, const Contigs& contigs) {
    constexpr Font font{.size = 11, .colour = faint_ink, .anchor = "middle"};
    const double middle = (panel.left + panel.right) / 2;
    Path axis;
    axis.move({panel.left, axis_y}).line({panel.right, axis_y});
    if (panel.is_condensed) {
        svg.stroke(axis, {.colour = faint_ink, .dashed = true});
        return svg.text({middle, axis_y - 12}, length_text(panel.region.length()) + ", condensed", font);
    }
    const plot::Scale scale{static_cast<double>(panel.region.start), static_cast<double>(panel.region.end), panel.left,
                            panel.right};
    double free_from = panel.left;
    for (const double tick : scale.ticks()) {
        const double x = scale.pixel(tick);
        const std::string label = with_commas(std::llround(tick));
        const double half_width = text_width(label, font) / 2;
        axis.move({x, axis_y}).line({x, axis_y - 4});
        if (x - half_width < free_from || x + half_width > panel.right) continue;
        svg.text({x, axis_y - 12}, label, font);
        free_from = x + half_width + margin;
    }
    svg.stroke(axis, {.colour = faint_ink});
    svg.text({panel.left, axis_y - 27}, abridged(contigs[panel.region.contig].name, 40), {.bold = true});
}

/// A bar for the bases that change, a wedge for an insertion, and for a junction the two flanks that it joins.
void draw_call(Svg& svg, const Call& call, const Ruler& ruler) {
    constexpr double flank_length = 70;
    constexpr double half = 4;
    const std::string_view colour = colour_of(call.type);
    const double start = *ruler.x(call.start);
    const double end = *ruler.x(call.end);
    Path glyph;
    if (call.flanks) {
        for (const auto& [x, flank] : {std::pair(start, call.flanks->first), {end, call.flanks->second}}) {
            const double tail =
                std::clamp(x + (flank == vcf::Flank::left ? -flank_length : flank_length), plot_left, plot_right);
            glyph.box({tail, call_y - half}, {x, call_y + half});
        }
        svg.stroke(
            Path().move({start, call_y - half}).curve({(start + end) / 2, call_y - 7 * half}, {end, call_y - half}),
            {.colour = colour, .width = 1.5});
    } else if (call.start == call.end) {
        glyph.move({start - 2 * half, call_y - 2 * half})
            .line({start + 2 * half, call_y - 2 * half})
            .line({start, call_y + half});
    } else {
        glyph.box({start, call_y - half}, {end, call_y + half});
    }
    if (const Panel& last = ruler.panels().back(); call.source && call.source->overlaps(last.region)) {
        svg.fill(Path().box({last.x(call.source->start), call_y - half}, {last.x(call.source->end), call_y + half}),
                 colour, 0.45);
    }
    svg.fill(glyph, colour);
    svg.text({plot_left - 10, call_y}, call.verdict == Verdict::missed ? "truth" : "call",
             {.colour = faint_ink, .anchor = "end"});
}

void draw_breakpoints(Svg& svg, const Call& call, const Ruler& ruler, double top, double bottom) {
    const double start = *ruler.x(call.start);
    const double end = *ruler.x(call.end);
    Path lines;
    lines.move({start, top}).line({start, bottom});
    if (call.start != call.end) lines.move({end, top}).line({end, bottom});
    svg.stroke(lines, {.colour = colour_of(call.type), .width = 0.8, .dashed = true});
    if (!call.flanks) svg.fill(Path().box({start, top}, {end, bottom}), colour_of(call.type), 0.06);
}

void draw_sample(Lanes& lanes, const SampleView& view, std::span<const std::size_t> signals, bool is_alone) {
    constexpr Font name_font{.size = 14, .bold = true};
    const double y = lanes.top + 14;
    lanes.svg.fill(Path().box({margin, y - 11}, {plot_right, y + 11}), band_colour);
    lanes.svg.text({margin + 8, y}, fmt::format("{}\u2003{}", abridged(view.sample.name, 50), view.shown.genotype),
                   name_font);
    lanes.svg.text({plot_right - 8, y}, view.shown.support, {.colour = faint_ink, .anchor = "end"});
    lanes.top = y + 16;

    lanes.draw_depth(view.depth, view.sample.depth, is_alone ? 100 : 56);
    // What one haplotype can give.
    const double full_scale = std::max(view.sample.depth / 2, min_signal_reads);
    for (const std::size_t signal : signals) lanes.draw_signal(signal_names[signal], view.signals[signal], full_scale);

    const double height = is_alone ? 140 : 66;
    lanes.draw_reads("discordant pair", view.reads.pairs, height);
    lanes.draw_reads("split read", view.reads.split, height);
    lanes.draw_reads("clipped read", view.reads.clipped, height * 0.6);
    lanes.draw_reads("unbroken read", view.reads.unbroken, height * 0.6);
    lanes.top += 10;
}

void draw_legend(Svg& svg, double y) {
    constexpr Font font{.size = 11, .colour = faint_ink};
    constexpr std::pair<std::string_view, std::string_view> entries[] = {
        {colour_of(SvType::deletion), "deletion"},       {colour_of(SvType::insertion), "insertion"},
        {colour_of(SvType::duplication), "duplication"}, {colour_of(SvType::inversion), "inversion"},
        {colour_of(SvType::breakend), "another contig"}, {colour_of_track("clipped"), "clipped or inserted bases"}};
    double x = plot_left;
    svg.text({x - 10, y}, "reads suggest", {.size = 11, .colour = faint_ink, .anchor = "end"});
    for (const auto& [colour, label] : entries) {
        svg.fill(Path().box({x, y - 3}, {x + 16, y + 3}), colour);
        svg.text({x + 21, y}, label, font);
        x += 36 + text_width(label, font);
    }
}

}  // namespace

std::string draw_figure(const Call& call, std::span<const Store> stores) {
    const Contigs& contigs = stores.front().contigs();
    const std::vector<Region> windows = windows_of(call, contigs, flank_for(call, stores));
    const Ruler ruler(call, windows, plot_left, plot_right);
    std::vector<SampleView> views;
    views.reserve(call.shown.size());
    for (const ShownSample& shown : call.shown)
        views.push_back(look_at(stores[shown.sample], shown, call, windows, ruler));

    Svg svg;
    draw_heading(svg, call, contigs, stores.size());
    for (const Panel& panel : ruler.panels()) draw_axis(svg, panel, contigs);
    draw_call(svg, call, ruler);
    Lanes lanes{svg, ruler, call_y + 10};
    const std::vector<std::size_t> signals = notable_signals(views);
    for (const SampleView& view : views) {
        const double top = lanes.top;
        draw_sample(lanes, view, signals, views.size() == 1);
        draw_breakpoints(svg, call, ruler, top + 25, lanes.top - 4);
    }
    draw_legend(svg, lanes.top + 12);
    return svg.markup(figure_width, lanes.top + 30);
}

}  // namespace svsignal::report
