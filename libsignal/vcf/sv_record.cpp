#include "libsignal/vcf/sv_record.hpp"

#include <cmath>
#include <utility>

#include "libsignal/bed/bed.hpp"
#include "libsignal/error.hpp"
#include "libsignal/vcf/text_fields.hpp"

namespace svsignal::vcf {
namespace {

constexpr auto npos = std::string_view::npos;
/// Enough of a bad value to find it by.
constexpr std::size_t quoted_characters = 40;

[[noreturn]] void reject(std::string_view field, std::string_view value, std::string_view expected) {
    throw Error("{} is '{}'; write {}", field, value.substr(0, quoted_characters), expected);
}

bool is_letters(std::string_view text) {
    return std::ranges::all_of(text, [](char letter) { return (letter | ' ') >= 'a' && (letter | ' ') <= 'z'; });
}

std::size_t find_bracket(std::string_view alt) { return std::min(alt.find('['), alt.find(']')); }

bool is_single_breakend(std::string_view alt) { return alt.size() > 1 && (alt.front() == '.' || alt.back() == '.'); }

/// The contig ends at the last colon, since its name may hold others.
Breakend parse_mate(std::string_view alt) {
    const std::size_t open = find_bracket(alt);
    const std::size_t close = alt.rfind(alt[open]);
    const std::string_view place = alt.substr(open + 1, close - open - 1);
    const std::size_t colon = place.rfind(':');
    const auto position = to_number<Position>(place.substr(colon + 1));
    const bool has_bases_on_one_side = (open == 0) != (close + 1 == alt.size());
    if (close == open || colon == npos || !position || *position < 0 || *position > max_position ||
        !has_bases_on_one_side) {
        reject("ALT", alt, "a breakend as in N[chr2:100[");
    }
    return {std::string(place.substr(0, colon)), *position - 1, alt[open] == ']' ? Flank::left : Flank::right};
}

Genotype parse_genotype(std::string_view text) {
    Genotype genotype;
    // VCF 4.4 may give the phase of the first allele too.
    std::string_view rest = text.substr(text.starts_with('|') || text.starts_with('/') ? 1 : 0);
    while (!rest.empty()) {
        const std::string_view allele = rest.substr(0, rest.find_first_of("/|"));
        const auto number = to_number<std::uint16_t>(allele);
        if (!number && allele != ".") reject("GT", text, "allele numbers or dots, as in 0/1");
        genotype.alleles.push_back(number ? *number : Genotype::missing);
        rest.remove_prefix(std::min(rest.size(), allele.size() + 1));
    }
    return genotype;
}

std::string without_field(std::string_view info, std::string_view key) {
    auto fields = split(info, ';');
    std::erase_if(fields, [&](std::string_view field) { return field == "." || first_field(field, '=') == key; });
    return join(fields, ";");
}

}  // namespace

std::string_view name_of(SvType type) {
    constexpr std::array names{"DEL", "INS", "DUP", "INV", "CNV", "BND", "OTHER"};
    return names.at(static_cast<std::size_t>(type));
}

std::optional<SvType> parse_sv_type(std::string_view name) {
    using enum SvType;
    // clang-format off
    static constexpr std::pair<std::string_view, SvType> spellings[] = {
        {"DEL", deletion}, {"DELETION", deletion}, {"LOSS", deletion},
        {"INS", insertion}, {"INSERTION", insertion},
        {"DUP", duplication}, {"DUPLICATION", duplication}, {"GAIN", duplication},
        {"INV", inversion}, {"INVERSION", inversion},
        {"BND", breakend}, {"BREAKEND", breakend}, {"TRA", breakend}, {"TRANSLOCATION", breakend},
        {"CNV", copy_number}, {"OTHER", other}};
    // clang-format on
    const std::string word = upper_case(first_field(name, ':'));
    for (const auto& [spelling, type] : spellings) {
        if (word == spelling) return type;
    }
    return std::nullopt;
}

SvType Junction::type() const {
    if (own.contig != mate.contig) return SvType::breakend;
    if (own.flank == mate.flank) return SvType::inversion;
    const auto& [left, right] = own.flank == Flank::left ? *this : reversed();
    return left.position < right.position ? SvType::deletion : SvType::duplication;
}

Interval Junction::span() const {
    const auto point = [](const Breakend& side) { return side.position + (side.flank == Flank::left ? 1 : 0); };
    return {std::min(point(own), point(mate)), std::max(point(own), point(mate))};
}

std::string Junction::alt(std::string_view bases) const {
    const std::string place =
        fmt::format("{0}{1}:{2}{0}", mate.flank == Flank::left ? ']' : '[', mate.contig, mate.position + 1);
    return own.flank == Flank::left ? std::string(bases) + place : place + std::string(bases);
}

SvRecord::SvRecord(std::string line) : text_(std::move(line)) {
    find_columns();
    const auto position = to_number<Position>(column(Column::pos));
    if (!position || *position < 0 || *position > max_position) {
        reject("POS", column(Column::pos), "a whole number, counting from 1");
    }
    if (contig().empty() || contig().find(' ') != npos) reject("CHROM", contig(), "a contig name without spaces");
    if (ref().empty() || (ref() != "." && !is_letters(ref()))) reject("REF", ref(), "bases, or N");
    if (alt().empty() || alt().find(' ') != npos) reject("ALT", alt(), "an allele without spaces, or a dot");
    if (const auto text = column(Column::qual); text != "." && !to_number<double>(text)) {
        reject("QUAL", text, "a number or a dot");
    }
    names_mate_ = find_bracket(alt()) != npos;
    if (names_mate_) parse_mate(alt());
    type_ = find_type();
    measure(*position - 1);
}

void SvRecord::find_columns() {
    starts_.fill(text_.size() + 1);
    std::size_t found = 0;
    for (std::size_t start = 0; found < column_count && start <= text_.size(); ++found) {
        starts_[found] = start;
        start = std::min(text_.find('\t', start), text_.size()) + 1;
    }
    if (found <= static_cast<std::size_t>(Column::info)) {
        throw Error("a VCF record needs 8 columns, and this has {}; separate them with tabs", found);
    }
}

SvType SvRecord::find_type() const {
    const std::string_view allele = alt();
    if (names_mate_ || is_single_breakend(allele)) return SvType::breakend;
    if (const auto name = info("SVTYPE"); name && *name != ".") {
        return parse_sv_type(first_field(*name, ',')).value_or(SvType::other);
    }
    if (is_symbolic()) return parse_sv_type(first_field(allele.substr(1), '>')).value_or(SvType::other);
    if (allele == "." || allele == "*" || allele.size() == ref().size()) return SvType::other;
    return allele.size() < ref().size() ? SvType::deletion : SvType::insertion;
}

void SvRecord::measure(Position start) {
    const auto stated_length = info_position("SVLEN");
    const auto stated_end = info_position("END");
    const auto ref_bp = std::ssize(ref());
    const bool is_point = type_ == SvType::insertion || type_ == SvType::breakend;
    // Some callers put the mate's position in END, though it lies on another contig.
    const bool end_is_usable = stated_end && *stated_end > start && info("CHR2").value_or(contig()) == contig();

    extent_ = {start, start + ref_bp};
    if (end_is_usable) {
        extent_.end = *stated_end;
    } else if (is_symbolic() && !is_point && stated_length) {
        extent_.end = start + 1 + std::abs(*stated_length);
    }

    if (stated_length) {
        length_ = std::abs(*stated_length);
    } else if (is_symbolic() || type_ == SvType::breakend) {
        length_ = is_point ? 0 : extent_.length() - 1;
    } else if (std::ssize(alt()) == ref_bp) {
        length_ = ref_bp > 1 ? ref_bp : 0;
    } else {
        length_ = std::abs(std::ssize(alt()) - ref_bp);
    }
}

std::string_view SvRecord::column(Column column) const {
    const auto index = static_cast<std::size_t>(column);
    if (starts_[index] > text_.size()) return {};
    return std::string_view(text_).substr(starts_[index], starts_[index + 1] - starts_[index] - 1);
}

std::string_view SvRecord::alt() const { return first_field(column(Column::alt), ','); }

std::optional<double> SvRecord::quality() const {
    const auto quality = to_number<double>(column(Column::qual));
    return quality && !std::isnan(*quality) ? quality : std::nullopt;
}

bool SvRecord::passes() const {
    const auto filters = split(column(Column::filter), ';');
    return filters.empty() || filters.front() == "." || std::ranges::count(filters, "PASS") > 0;
}

std::optional<std::string_view> SvRecord::info(std::string_view key) const {
    for (std::string_view rest = column(Column::info); !rest.empty();) {
        const std::string_view field = take_field(rest, ';');
        if (field == key) return std::string_view();
        if (field.starts_with(key) && field[key.size()] == '=') return field.substr(key.size() + 1);
    }
    return std::nullopt;
}

std::optional<Position> SvRecord::info_position(std::string_view key) const {
    const std::string_view text = first_field(info(key).value_or(""), ',');
    if (text.empty() || text == ".") return std::nullopt;
    // Scripts in R and Python often write 100.0 or 1e+05.
    const auto number = to_number<double>(text);
    if (!number || !(std::abs(*number) <= max_position) || may_be_grouped(text, '.')) {
        reject(key, text, "a whole number with nothing between its thousands");
    }
    return static_cast<Position>(*number);
}

std::vector<std::string_view> SvRecord::format(std::string_view key) const {
    const auto keys = split(column(Column::format), ':');
    const auto rank = std::ranges::find(keys, key) - keys.begin();
    auto values = split(column(Column::samples), '\t');
    for (std::string_view& value : values) {
        for (auto skipped = 0; skipped < rank; ++skipped) take_field(value, ':');
        value = value.empty() || rank == std::ssize(keys) ? "." : first_field(value, ':');
    }
    return values;
}

std::vector<Genotype> SvRecord::genotypes() const {
    const auto texts = format("GT");
    std::vector<Genotype> genotypes(texts.size());
    if (std::ranges::count(split(column(Column::format), ':'), "GT") > 0) {
        std::ranges::transform(texts, genotypes.begin(), parse_genotype);
    }
    return genotypes;
}

Genotype SvRecord::genotype(std::size_t sample) const {
    std::string_view samples = column(Column::samples);
    for (std::size_t skipped = 0; skipped < sample; ++skipped) take_field(samples, '\t');
    std::string_view values = first_field(samples, '\t');
    for (std::string_view keys = column(Column::format); !keys.empty();) {
        const std::string_view value = take_field(values, ':');
        if (take_field(keys, ':') == "GT") return parse_genotype(value);
    }
    return {};
}

Interval SvRecord::span() const {
    const Position after_padding = extent_.start + 1;
    if (type_ == SvType::insertion || type_ == SvType::breakend) return {after_padding, after_padding};
    // Alleles of equal length need no padding base, nor do those that start with different bases.
    const bool is_padded = is_symbolic() || (alt().size() != ref().size() && (alt()[0] | ' ') == (ref()[0] | ' '));
    return {is_padded ? after_padding : std::max<Position>(extent_.start, 0), extent_.end};
}

std::string_view SvRecord::inserted_bases() const {
    std::string_view bases = alt();
    if (is_symbolic()) {
        bases = info("SVINSSEQ").value_or(info("SEQ").value_or(""));
    } else if (type_ == SvType::breakend && (find_bracket(bases) == 0 || bases.starts_with('.'))) {
        bases = bases.substr(names_mate_ ? bases.rfind(bases.front()) + 1 : 1);
        bases.remove_suffix(std::min(bases.size(), ref().size()));
    } else if (type_ == SvType::breakend) {
        bases = bases.substr(0, names_mate_ ? find_bracket(bases) : bases.size() - 1);
        bases.remove_prefix(std::min(bases.size(), ref().size()));
    } else if (type_ != SvType::insertion) {
        return {};
    } else if (ref() != "N" || std::ssize(bases) != length_) {  // Sniffles and others write N and then no padding.
        bases.remove_prefix(1);
    }
    return is_letters(bases) ? bases : std::string_view();
}

/// Delly's notation, which others follow: CHR2, POS2 or END, and the flanks in CT or STRANDS.
std::optional<Junction> SvRecord::junction_from_info() const {
    const auto mate_contig = info("CHR2");
    const auto position = info("POS2") ? info_position("POS2") : info_position("END");
    if (!mate_contig || !position) return std::nullopt;
    const std::string_view sides = info("CT").value_or(info("STRANDS").value_or("+-"));
    if (sides.size() < 2) return std::nullopt;
    const auto flank = [](char mark) { return mark == '3' || mark == '+' ? Flank::left : Flank::right; };
    return Junction{{std::string(contig()), extent_.start, flank(sides.front())},
                    {std::string(*mate_contig), *position - 1, flank(sides[1] == 't' ? sides.back() : sides[1])}};
}

std::vector<Junction> SvRecord::junctions() const {
    const auto left_of = [&](Position point) { return Breakend{std::string(contig()), point - 1, Flank::left}; };
    const auto right_of = [&](Position point) { return Breakend{std::string(contig()), point, Flank::right}; };
    const auto [start, end] = span();
    if (names_mate_) return {{find_bracket(alt()) == 0 ? right_of(extent_.start) : left_of(start), parse_mate(alt())}};
    if (type_ == SvType::deletion) return {{left_of(start), right_of(end)}};
    if (type_ == SvType::duplication) return {{right_of(start), left_of(end)}};
    if (type_ == SvType::inversion) return {{left_of(start), left_of(end)}, {right_of(start), right_of(end)}};
    if (const auto junction = type_ == SvType::breakend ? junction_from_info() : std::nullopt) return {*junction};
    return {};
}

void SvRecord::set(Column column, std::string_view text) {
    const auto index = static_cast<std::size_t>(column);
    std::string line = text_;
    if (starts_[index] > line.size()) line += '\t';
    line.replace(std::min<std::size_t>(starts_[index], line.size()), this->column(column).size(), text);
    *this = SvRecord(std::move(line));
}

void SvRecord::set_info(std::string_view key, std::string_view value) {
    const std::string others = without_field(column(Column::info), key);
    set(Column::info,
        fmt::format("{}{}{}{}{}", others, others.empty() ? "" : ";", key, value.empty() ? "" : "=", value));
}

void SvRecord::remove_info(std::string_view key) {
    if (!info(key)) return;
    const std::string others = without_field(column(Column::info), key);
    set(Column::info, others.empty() ? "." : others);
}

}  // namespace svsignal::vcf
