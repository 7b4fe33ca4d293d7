#include "benchmark/simulation/given_haplotypes.hpp"

#include <algorithm>
#include <map>

#include "libsignal/alleles/allele.hpp"
#include "libsignal/error.hpp"
#include "libsignal/genome/bases.hpp"
#include "libsignal/vcf/sv_reader.hpp"

namespace svsignal::simulation {
namespace {

using vcf::SvRecord;
using vcf::SvType;

/// The usual line between small variants and those of the truth.
constexpr Position min_structural_bp = 50;

/// A variant and the haplotypes that have it, as twice the sample's rank plus the side.
struct Site {
    Variant variant;
    std::vector<std::size_t> carriers;
};

/// What was not taken as written, in alleles of a sample.
struct Doubts {
    std::int64_t unphased = 0;
    std::int64_t unspelled = 0;
    std::int64_t overlapping = 0;
};

Variant variant_of(Allele allele) {
    const bool is_small = std::abs(allele.gained_bp()) < min_structural_bp &&
                          std::min(allele.region.length(), std::ssize(allele.bases)) < min_structural_bp;
    return {.kind = is_small ? Kind::small : Kind::given, .region = allele.region, .bases = std::move(allele.bases)};
}

/// Nothing if the record does not tell the allele's bases.
std::optional<Variant> variant_of(const SvRecord& record, ContigId contig, const Genome& genome) {
    if (auto allele = spelled_allele(record, contig)) return variant_of(std::move(*allele));
    if (!record.is_symbolic()) return std::nullopt;
    const Region span{contig, record.span().start, record.span().end};
    const SvType type = allele_type(record);
    if (type == SvType::insertion && !record.inserted_bases().empty())
        return variant_of({{contig, span.start, span.start}, plain_bases(record.inserted_bases())});
    if (span.start <= 0 || span.length() <= 0) return std::nullopt;
    switch (type) {
        case SvType::deletion:
            return variant_of({span});
        case SvType::inversion:
            return Variant{.kind = Kind::inversion, .region = span, .bases = reverse_complement(genome.bases(span))};
        case SvType::duplication:
            return Variant{.kind = Kind::duplication,
                           .region = {contig, span.start, span.start},
                           .bases = std::string(genome.bases(span)),
                           .source = span};
        default:
            return std::nullopt;
    }
}

void check_place(const SvRecord& record, ContigId contig, const Genome& genome, const vcf::SvReader& reader) {
    const Position start = std::max<Position>(record.extent().start, 0);
    const Region written{contig, start, start + std::ssize(record.ref())};
    if (std::max(written.end, record.is_symbolic() ? record.span().end : 0) > genome.whole(contig).end)
        reader.fail("the variant reaches past the end of its contig; give the reference that the VCF was made on");
    const auto agree = [](char one, char other) { return one == other || one == 'N' || other == 'N'; };
    if (!std::ranges::equal(plain_bases(record.ref()), genome.bases(written), agree))
        reader.fail("REF is not what the reference has there; give the reference that the VCF was made on");
}

/// For each haplotype, the number of its ALT, or less than 1 for none. A haploid genotype counts for both.
std::vector<int> alleles_by_haplotype(const SvRecord& record, Random& random, Doubts& doubts) {
    const std::vector<std::string_view> texts = record.format("GT");
    std::vector<int> alleles;
    for (std::size_t sample = 0; const vcf::Genotype& genotype : record.genotypes()) {
        std::array sides{0, 0};
        if (!genotype.alleles.empty()) sides = {genotype.alleles.front(), genotype.alleles.back()};
        const bool is_unphased = texts[sample++].find('|') == std::string_view::npos && sides[0] != sides[1] &&
                                 std::max(sides[0], sides[1]) > 0;
        doubts.unphased += is_unphased;
        if (is_unphased && random.chance(0.5)) std::swap(sides[0], sides[1]);
        alleles.insert(alleles.end(), sides.begin(), sides.end());
    }
    return alleles;
}

std::vector<Site> read_sites(vcf::SvReader& reader, const Genome& genome, Random& random, Doubts& doubts) {
    std::map<std::string_view, ContigId> contigs;
    for (const Sequence& contig : genome.contigs) contigs.emplace(contig.name, contig_at(contigs.size()));
    std::vector<Site> sites;
    while (const auto record = reader.next()) {
        const auto contig = contigs.find(record->contig());
        if (contig == contigs.end() || !record->passes()) continue;
        check_place(*record, contig->second, genome, reader);
        const auto has_too_many = [](const vcf::Genotype& genotype) { return genotype.alleles.size() > 2; };
        if (std::ranges::any_of(record->genotypes(), has_too_many))
            reader.fail("a genotype has more than two alleles; only diploid samples can be simulated");
        const std::vector<int> alleles = alleles_by_haplotype(*record, random, doubts);
        for (int number = 1; const SvRecord& single : vcf::split_alleles(*record, reader.header())) {
            std::vector<std::size_t> carriers;
            for (std::size_t haplotype = 0; haplotype < alleles.size(); ++haplotype) {
                if (alleles[haplotype] == number) carriers.push_back(haplotype);
            }
            ++number;
            // A star stands for a deletion that has a record of its own.
            if (carriers.empty() || single.alt() == "*") continue;
            if (auto variant = variant_of(single, contig->second, genome)) {
                sites.push_back({std::move(*variant), std::move(carriers)});
            } else {
                doubts.unspelled += std::ssize(carriers);
            }
        }
    }
    std::ranges::stable_sort(sites, {}, [](const Site& site) { return site.variant.region; });
    return sites;
}

/// Of two alleles that overlap on one haplotype, the first stays.
void drop_overlaps(std::vector<Site>& sites, std::size_t haplotypes, Doubts& doubts) {
    std::vector<Region> last(haplotypes);
    for (Site& site : sites) {
        const Region& region = site.variant.region;
        doubts.overlapping += static_cast<std::int64_t>(std::erase_if(site.carriers, [&](std::size_t haplotype) {
            return last[haplotype].contig == region.contig && region.start < last[haplotype].end;
        }));
        for (const std::size_t haplotype : site.carriers) last[haplotype] = region;
    }
    std::erase_if(sites, [](const Site& site) { return site.carriers.empty(); });
}

}  // namespace

GivenHaplotypes read_haplotypes(const std::filesystem::path& path, const Genome& genome, Random random,
                                const Observer& observer) {
    vcf::SvReader reader(path);
    const std::vector<std::string>& samples = reader.header().samples;
    if (samples.empty()) throw Error("{}: has no samples; give a VCF with genotypes", reader.name());
    for (const std::string& name : samples) {
        if (name.find('/') != std::string::npos || name.starts_with('.') || name.find(' ') != std::string::npos) {
            throw Error(
                "{}: sample '{}' has a space, a slash or a leading dot, which its files and the pedigree cannot; "
                "rename it with 'bcftools reheader'",
                reader.name(), name);
        }
    }
    Doubts doubts;
    std::vector<Site> sites = read_sites(reader, genome, random, doubts);
    drop_overlaps(sites, 2 * samples.size(), doubts);
    if (sites.empty()) {
        throw Error("{}: no sample has a passing variant on a contig of the reference, such as '{}'; check the names",
                    reader.name(), genome.contigs.front().name);
    }

    GivenHaplotypes given;
    for (const std::string& name : samples) {
        given.cohort.push_back({.name = name, .family = name});
        given.cohort.back().haplotypes.fill(std::vector<bool>(sites.size()));
    }
    for (Site& site : sites) {
        for (const std::size_t haplotype : site.carriers)
            given.cohort[haplotype / 2].haplotypes[haplotype % 2][given.variants.size()] = true;
        given.variants.push_back(std::move(site.variant));
    }
    const auto tell = [&](std::int64_t count, std::string_view what) {
        if (count > 0) observer.warn(fmt::format("{}: {}: {}", reader.name(), what, count));
    };
    tell(doubts.unphased, "heterozygous genotypes that were phased at random");
    tell(doubts.unspelled, "alleles that were left out, as their bases are not given");
    tell(doubts.overlapping, "alleles that were left out, as they overlap an earlier one of their haplotype");
    return given;
}

}  // namespace svsignal::simulation
