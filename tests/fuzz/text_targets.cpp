#include <cmath>

#include "libsignal/bed/bed.hpp"
#include "libsignal/formats/text_track.hpp"
#include "libsignal/genetics/pedigree.hpp"
#include "libsignal/vcf/bed_formats.hpp"
#include "libsignal/vcf/sv_reader.hpp"
#include "tests/fuzz/targets.hpp"

namespace svsignal::fuzz {
namespace {

const Contigs& genome() {
    static const Contigs contigs({{"chr1", 5000}, {"chr2", 3'000'000'000}, {"HLA-A*01:01", 300}});
    return contigs;
}

void require_on_genome(const Region& region) {
    require(0 <= region.start && region.start <= region.end && region.end <= genome()[region.contig].length,
            "a region lies on its contig");
}

void require_sorted(Runs runs) {
    Position end = 0;
    for (const Run& run : runs) {
        require(end <= run.start && run.start < run.end, "runs are sorted, disjoint and not empty");
        require(std::isfinite(run.value), "values are finite");
        end = run.end;
    }
}

template <Wanted wanted>
void run_track(std::string_view input) {
    TextTrack track(scratch_file(wanted == Wanted::values ? "input.bedgraph" : "input.bed", input), wanted);
    // Out of turn, so that the contigs before it are set aside.
    if (track.has("chr2")) require_sorted(track.take("chr2"));
    while (const auto contig = track.next_contig()) require_sorted(track.take(*contig));
}

std::vector<std::string> bedgraph_seeds() {
    return {"track type=bedGraph\nchr1\t0\t10\t1.5\nchr1\t10\t25\t-2e+03\nchr2\t7\t9\t0\nchr3\t1\t2\t4\n",
            "\xEF\xBB\xBF"
            "chrom start end value\r\nchr2 1e3 2000 +.5\r\n"};
}

std::vector<std::string> bed_track_seeds() { return {"chr1\t0\t10\tname\t5\t+\nchr1\t5\t20\tother\t1\t-\n"}; }

void run_bed(std::string_view input) {
    const auto path = scratch_file("input.bed", input);
    const NamedRegions named = read_named_regions(path);
    for (const Region& region : named.regions) (void)named.contigs.describe(region);
    for (const Region& region : read_region_list(path, genome())) require_on_genome(region);
    (void)read_regions(path, genome()).complement(genome()).total_bp();
}

std::vector<std::string> bed_seeds() {
    return {"# genes\nchr1\t10\t200\tgene\t0\t+\nchr2\t2999999000\t3000000100\nchr1\t50\t50\ndecoy\t0\t5\n",
            "browser position chr1\rHLA-A*01:01 0 100\r"};
}

void run_region(std::string_view input) {
    const Region region = genome().parse_region(input);
    require_on_genome(region);
    require(region.length() == 0 || genome().parse_region(genome().describe(region)) == region,
            "a region is read as it is described");
}

std::vector<std::string> region_seeds() {
    return {"chr1", "chr1:100", "chr2:1,000-2,500,000", "HLA-A*01:01", "{HLA-A*01:01}:5-20"};
}

void run_pedigree(std::string_view input) {
    const auto path = scratch_file("input.ped", input);
    for (const Person& person : read_pedigree(path, {})) require(!person.name.empty(), "a person has a name");
}

std::vector<std::string> pedigree_seeds() {
    return {"f1\tchild\tfather\tmother\t1\t2\tEUR\nf1\tfather\t0\t0\t1\t1\nf1\tmother\t0\t0\t2\t-9\n",
            "#sample,sex,mother,father,family,population\nchild,female,\"mother\",.,f1,AFR\n"};
}

void use_every_field(const vcf::SvRecord& record, std::size_t samples) {
    require(record.length() >= 0, "a length is not negative");
    require(!record.extent().empty(), "an extent is never empty");
    require(record.format("DP").size() <= samples, "no record has more samples than the header");
    (void)record.genotypes();
    (void)record.quality();
    (void)record.passes();
    (void)record.inserted_bases();
    (void)vcf::bed_row(record);
    for (const vcf::Junction& junction : record.junctions()) (void)junction.alt("N");
    if (!record.junctions().empty()) (void)vcf::bedpe_row(record);
}

void read_variants(const std::filesystem::path& path) {
    vcf::SvReader reader(path);
    while (const auto record = reader.next()) {
        use_every_field(*record, reader.header().samples.size());
        for (const vcf::SvRecord& allele : vcf::split_alleles(*record, reader.header())) {
            use_every_field(allele, reader.header().samples.size());
        }
    }
}

std::vector<std::string> vcf_seeds() {
    const std::string header =
        "##fileformat=VCFv4.2\n##contig=<ID=chr1,length=5000>\n"
        "##INFO=<ID=SVLEN,Number=A,Type=Integer,Description=\"Length\">\n"
        "##FORMAT=<ID=PL,Number=G,Type=Integer,Description=\"Likelihoods\">\n"
        "#CHROM\tPOS\tID\tREF\tALT\tQUAL\tFILTER\tINFO\tFORMAT\ta\tb\n";
    std::vector<std::string> seeds;
    for (const char* site : {"N\t<DEL>\t30\tPASS\tSVTYPE=DEL;END=400;SVLEN=-300", "A\tACGT,AT\t.\t.\tSVLEN=3,1",
                             "A\tAGG[chr2:50[\t1e2\tlow\tSVTYPE=BND;MATEID=x", "N\t<INV>\t5\t.\tEND=900;IMPRECISE",
                             "N\t<TRA>\t.\t.\tCHR2=chr2;END=70;CT=3to5", "N\t<INS:ME>\t.\t.\tSEQ=ACGT"}) {
        seeds.push_back(header + "chr1\t100\tid\t" + site + "\tGT:DP:PL\t0/1:7:1,0,3,4,5,6\t.|1\n");
    }
    return seeds;
}

std::vector<std::string> sv_bed_seeds() {
    return {"chr1\t10\t400\tDEL\nchr1\t500\t501\tINS\t300\n",
            std::string(vcf::bed_header) + "chr1\t10\t400\tone\t30\t.\tDUP\t390\tPASS\n"};
}

std::vector<std::string> bedpe_seeds() {
    return {"chr1\t10\t11\tchr2\t70\t71\tone\t5\t+\t-\nchr1\t10\t11\tchr1\t700\t701\ttwo\t.\t-\t-\n",
            std::string(vcf::bedpe_header) + "chr1\t9\t10\tchr1\t400\t401\tone\t30\t+\t-\tDEL\t390\tPASS\n"};
}

}  // namespace

std::vector<Target> text_targets() {
    return {
        {"bedgraph", run_track<Wanted::values>, bedgraph_seeds},
        {"bed_track", run_track<Wanted::regions>, bed_track_seeds},
        {"bed", run_bed, bed_seeds},
        {"region", run_region, region_seeds},
        {"pedigree", run_pedigree, pedigree_seeds},
        {"sv_vcf", [](std::string_view input) { read_variants(scratch_file("input.vcf", input)); }, vcf_seeds},
        {"sv_bed", [](std::string_view input) { read_variants(scratch_file("input.bed", input)); }, sv_bed_seeds},
        {"sv_bedpe", [](std::string_view input) { read_variants(scratch_file("input.bedpe", input)); }, bedpe_seeds}};
}

}  // namespace svsignal::fuzz
