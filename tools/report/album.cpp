#include "tools/report/album.hpp"

#include <numeric>

#include <libdeflate.h>

#include "libsignal/io/output_folder.hpp"
#include "libsignal/io/text_writer.hpp"
#include "libsignal/parallel.hpp"
#include "tools/report/figure.hpp"

namespace svsignal::report {
namespace {

constexpr std::size_t figures_per_sheet = 16;
/// Within a batch, figures are drawn by position, so that neighbours share the stores' blocks.
constexpr std::size_t figures_per_batch = 128 * figures_per_sheet;
/// The budget is looked at after this many sheets, which bounds the work that is thrown away.
constexpr std::size_t sheets_per_round = 32;

std::string deflated(std::string_view text) {
    constexpr int level = 4;
    const std::unique_ptr<libdeflate_compressor, decltype(&libdeflate_free_compressor)> compressor(
        libdeflate_alloc_compressor(level), libdeflate_free_compressor);
    if (!compressor) throw std::bad_alloc();
    std::string bytes(libdeflate_zlib_compress_bound(compressor.get(), text.size()), 0);
    bytes.resize(libdeflate_zlib_compress(compressor.get(), text.data(), text.size(), bytes.data(), bytes.size()));
    return bytes;
}

std::string base64(std::string_view bytes) {
    constexpr std::string_view digits = "ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789+/";
    std::string text;
    for (std::size_t start = 0; start < bytes.size(); start += 3) {
        const std::string_view group = bytes.substr(start, 3);
        unsigned bits = 0;
        for (std::size_t byte = 0; byte < group.size(); ++byte)
            bits |= static_cast<unsigned char>(group[byte]) << (16 - 8 * byte);
        for (std::size_t digit = 0; digit < 4; ++digit)
            text += digit <= group.size() ? digits[bits >> (18 - 6 * digit) & 63U] : '=';
    }
    return text;
}

std::vector<Sheet> plan_sheets(std::span<const std::size_t> ranks) {
    std::vector<Sheet> sheets;
    for (std::size_t start = 0; start < ranks.size(); start += figures_per_batch) {
        const auto batch = ranks.subspan(start, std::min(figures_per_batch, ranks.size() - start));
        std::vector<std::size_t> sorted(batch.begin(), batch.end());
        std::ranges::sort(sorted);
        for (std::size_t index = 0; index < sorted.size(); ++index) {
            if (index % figures_per_sheet == 0) sheets.emplace_back();
            sheets.back().calls.push_back(sorted[index]);
        }
    }
    return sheets;
}

}  // namespace

std::vector<std::size_t> by_interest(std::span<const Call> calls) {
    std::vector<std::size_t> ranks(calls.size());
    std::iota(ranks.begin(), ranks.end(), 0);
    std::ranges::stable_sort(ranks, std::greater(), [&](std::size_t rank) {
        const Call& call = calls[rank];
        const bool is_error = call.verdict == Verdict::missed || call.verdict == Verdict::false_call;
        return std::tuple(is_error, call.filter.empty(), call.quality.value_or(0));
    });
    return ranks;
}

std::vector<Sheet> pack_figures(const CallList& list, std::span<const std::size_t> ranks, std::span<const Store> stores,
                                std::size_t max_bytes, const Observer& observer) {
    std::vector<Sheet> sheets = plan_sheets(ranks);
    std::size_t bytes = 0;
    for (std::size_t first = 0; first < sheets.size(); first += sheets_per_round) {
        const std::size_t last = std::min(first + sheets_per_round, sheets.size());
        for_each_index(last - first, [&](std::size_t index) {
            Sheet& sheet = sheets[first + index];
            std::string figures;
            for (const std::size_t rank : sheet.calls) figures += draw_figure(list.calls[rank], stores);
            sheet.packed = base64(deflated(figures));
        });
        for (std::size_t sheet = first; sheet < last; ++sheet) {
            bytes += sheets[sheet].packed.size();
            if (bytes <= max_bytes) continue;
            sheets.resize(sheet);
            return sheets;
        }
        observer.progress("figures", static_cast<double>(last) / sheets.size());
    }
    return sheets;
}

void write_images(const CallList& list, std::span<const Store> stores, const std::filesystem::path& folder) {
    StagedFolder staged(folder, FolderUse::shared);
    for_each_index(list.calls.size(), [&](std::size_t rank) {
        TextWriter image(staged.path() / (picture_name(list, rank) + ".svg"));
        image.write(draw_figure(list.calls[rank], stores));
        image.finish();
    });
    staged.publish();
}

}  // namespace svsignal::report
