#include "libsignal/vcf/header.hpp"

#include <algorithm>

#include <fmt/core.h>

#include "libsignal/vcf/text_fields.hpp"

namespace svsignal::vcf {
namespace {

struct StandardField {
    std::string_view kind;
    std::string_view id;
    std::string_view number;
    std::string_view type;
    std::string_view description;
};

/// Other tools compute with these, so they must not be declared as text.
constexpr StandardField standard_fields[] = {
    {"INFO", "SVTYPE", "1", "String", "Type of the variant"},
    {"INFO", "SVLEN", ".", "Integer", "Length of the variant"},
    {"INFO", "END", "1", "Integer", "Last reference base of the variant"},
    {"INFO", "CIPOS", "2", "Integer", "Confidence interval around POS"},
    {"INFO", "CIEND", "2", "Integer", "Confidence interval around END"},
    {"INFO", "MATEID", ".", "String", "ID of the mate breakend"},
    {"FORMAT", "GT", "1", "String", "Genotype"},
};

/// The value of `key` in a line such as `##INFO=<ID=END,Number=1>`.
std::string_view attribute(std::string_view line, std::string_view key) {
    const std::size_t open = line.find("=<");
    if (open == std::string_view::npos) return {};
    for (std::string_view rest = line.substr(open + 2, line.rfind('>') - open - 2); !rest.empty();) {
        std::string_view field = take_field(rest, ',');
        while (field.starts_with(' ')) field.remove_prefix(1);
        if (take_field(field, '=') == key) return field;
    }
    return {};
}

/// The part of a list of values that describes ALT number `allele` of `alt_count`.
std::string values_of_allele(std::string_view list, std::string_view number, std::size_t allele,
                             std::size_t alt_count) {
    const auto values = split(list, ',');
    const std::size_t allele_count = alt_count + 1;
    // Diploid genotypes are listed as 0/0, 0/1, 1/1, 0/2, 1/2, 2/2 and so on.
    const auto heterozygote = [](std::size_t with) { return with * (with + 1) / 2; };
    if (number == "A" && values.size() == alt_count) return std::string(values[allele - 1]);
    if (number == "A" && values.size() == 2 * alt_count) {
        return fmt::format("{},{}", values[2 * allele - 2], values[2 * allele - 1]);
    }
    if ((number == "R" || number == "G") && values.size() == allele_count) {
        return fmt::format("{},{}", values[0], values[allele]);
    }
    if (number == "G" && values.size() == heterozygote(allele_count)) {
        return fmt::format("{},{},{}", values[0], values[heterozygote(allele)], values[heterozygote(allele) + allele]);
    }
    return std::string(list);
}

std::string genotype_of_allele(std::string_view text, std::size_t allele) {
    std::string recoded;
    while (!text.empty()) {
        const std::string_view token = text.substr(0, text.find_first_of("/|"));
        const auto number = to_number<std::size_t>(token);
        recoded.append(!number ? token : *number == allele ? "1" : "0").append(text.substr(token.size(), 1));
        text.remove_prefix(std::min(text.size(), token.size() + 1));
    }
    return recoded;
}

std::string info_of_allele(const SvRecord& record, const Header& header, std::size_t allele, std::size_t alt_count) {
    std::vector<std::string> fields;
    for (const std::string_view field : split(record.column(Column::info), ';')) {
        std::string_view values = field;
        const std::string_view key = take_field(values, '=');
        // Before VCF 4.4 these were declared as lists of any length, though they run over the ALTs.
        const bool is_by_alt = key == "SVLEN" || key == "SVTYPE" || key == "MATEID" ||
                               ((key == "CIPOS" || key == "CIEND") && split(values, ',').size() > 2);
        const std::string_view number = is_by_alt ? "A" : header.number("INFO", key);
        fields.push_back(values.empty()
                             ? std::string(field)
                             : fmt::format("{}={}", key, values_of_allele(values, number, allele, alt_count)));
    }
    return join(fields, ";");
}

std::string samples_of_allele(const SvRecord& record, const Header& header, std::size_t allele, std::size_t alt_count) {
    const auto keys = split(record.column(Column::format), ':');
    std::vector<std::string> samples;
    for (std::string_view sample : split(record.column(Column::samples), '\t')) {
        std::vector<std::string> fields;
        for (auto key = keys.begin(); key != keys.end() && !sample.empty(); ++key) {
            const std::string_view values = take_field(sample, ':');
            fields.push_back(*key == "GT" ? genotype_of_allele(values, allele)
                                          : values_of_allele(values, header.number("FORMAT", *key), allele, alt_count));
        }
        samples.push_back(join(fields, ":"));
    }
    return join(samples, "\t");
}

}  // namespace

void Header::add(std::string_view line) {
    if (line.starts_with("##fileformat=")) {
        format_line_ = line;
        return;
    }
    std::size_t rank = lines_.size();
    if (const std::string_view id = attribute(line, "ID"); !id.empty()) {
        rank = declarations_[std::string(first_field(line.substr(2), '='))].emplace(id, rank).first->second;
    }
    lines_.resize(std::max(lines_.size(), rank + 1));
    lines_[rank] = line;
    // A path may hold line ends.
    std::ranges::replace_if(lines_[rank], [](char letter) { return letter == '\n' || letter == '\r'; }, ' ');
}

void Header::declare(std::string_view kind, std::string_view id, std::string_view number, std::string_view type,
                     std::string_view description) {
    add(fmt::format("##{}=<ID={},Number={},Type={},Description=\"{}\">", kind, id, number, type, description));
}

const std::string* Header::find(std::string_view kind, std::string_view id) const {
    const auto ids = declarations_.find(kind);
    if (ids == declarations_.end()) return nullptr;
    const auto found = ids->second.find(id);
    return found == ids->second.end() ? nullptr : &lines_[found->second];
}

void Header::cover_field(std::string_view kind, std::string_view id, bool is_flag) {
    if (id.empty() || id == "." || find(kind, id) != nullptr) return;
    for (const StandardField& field : standard_fields) {
        if (field.kind == kind && field.id == id) return declare(kind, id, field.number, field.type, field.description);
    }
    declare(kind, id, is_flag ? "0" : ".", is_flag ? "Flag" : "String", "Not described in the input");
}

void Header::cover_contig(std::string_view name) {
    if (find("contig", name) == nullptr) add(fmt::format("##contig=<ID={}>", name));
}

void Header::cover(const SvRecord& record) {
    cover_contig(record.contig());
    for (const std::string_view filter : split(record.column(Column::filter), ';')) {
        if (filter == "." || filter == "PASS" || find("FILTER", filter) != nullptr) continue;
        add(fmt::format("##FILTER=<ID={},Description=\"Not described in the input\">", filter));
    }
    for (const std::string_view field : split(record.column(Column::info), ';')) {
        const std::string_view key = first_field(field, '=');
        cover_field("INFO", key, key.size() == field.size());
    }
    for (const std::string_view key : split(record.column(Column::format), ':')) cover_field("FORMAT", key, false);
}

std::string_view Header::number(std::string_view kind, std::string_view id) const {
    const std::string* const line = find(kind, id);
    return line == nullptr ? "." : attribute(*line, "Number");
}

Contigs Header::contigs() const {
    std::vector<Contig> contigs;
    for (const std::string& line : lines_) {
        if (!line.starts_with("##contig=") || attribute(line, "ID").empty()) continue;
        const Position length = to_number<Position>(attribute(line, "length")).value_or(0);
        contigs.push_back({std::string(attribute(line, "ID")), length > 0 ? length : max_position});
    }
    return Contigs(std::move(contigs));
}

std::string Header::text() const {
    std::string text = format_line_ + '\n';
    for (const std::string& line : lines_) text += line + '\n';
    text += "#CHROM\tPOS\tID\tREF\tALT\tQUAL\tFILTER\tINFO";
    return text + (samples.empty() ? "" : "\tFORMAT\t" + join(samples, "\t")) + '\n';
}

std::vector<SvRecord> split_alleles(SvRecord record, const Header& header) {
    std::vector<SvRecord> records;
    const auto alts = split(record.column(Column::alt), ',');
    if (alts.size() == 1) {
        records.push_back(std::move(record));
        return records;
    }
    for (std::size_t allele = 1; allele <= alts.size(); ++allele) {
        SvRecord& single = records.emplace_back(record);
        single.set(Column::alt, alts[allele - 1]);
        single.set(Column::info, info_of_allele(record, header, allele, alts.size()));
        if (!record.column(Column::samples).empty()) {
            single.set(Column::samples, samples_of_allele(record, header, allele, alts.size()));
        }
    }
    return records;
}

}  // namespace svsignal::vcf
