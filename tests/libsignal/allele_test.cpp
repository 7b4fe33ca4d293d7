#include "libsignal/alleles/allele.hpp"

#include <gmock/gmock.h>

namespace svsignal {
namespace {

using testing::Optional;

vcf::SvRecord record(const std::string& ref, const std::string& alt, const std::string& info = ".") {
    return vcf::SvRecord("c\t11\t.\t" + ref + '\t' + alt + "\t.\t.\t" + info);
}

std::optional<Allele> allele_of(const std::string& ref, const std::string& alt, const std::string& info = ".") {
    return spelled_allele(record(ref, alt, info), contig_at(0));
}

Allele allele(Position start, Position end, const std::string& bases) { return {{contig_at(0), start, end}, bases}; }

TEST(Allele, LosesTheFlanksThatRefAndAltShare) {
    EXPECT_THAT(allele_of("ACGTTTCA", "acca"), Optional(allele(12, 16, "")));
    EXPECT_THAT(allele_of("ACA", "ACGGA"), Optional(allele(12, 12, "GG")));
    EXPECT_THAT(allele_of("ACCCT", "AGT"), Optional(allele(11, 14, "G")));
    EXPECT_THAT(allele_of("CG", "TA"), Optional(allele(10, 12, "TA")));
    EXPECT_THAT(allele_of("AAA", "AAAAA"), Optional(allele(13, 13, "AA")));
}

TEST(Allele, IsItsBasesWhateverEndAndLengthSay) {
    EXPECT_THAT(allele_of("ACGT", "A", "SVTYPE=DEL;END=900;SVLEN=-50"), Optional(allele(11, 14, "")));
}

TEST(Allele, MayHaveNForItsPaddingBase) {
    EXPECT_THAT(allele_of("N", "ACGT"), Optional(allele(11, 11, "CGT")));
    EXPECT_THAT(allele_of("ACGT", "N"), Optional(allele(11, 14, "")));
}

TEST(Allele, IsNotSpelledByASymbolOrAnEqualAlt) {
    for (const char* const alt : {"<DEL>", "A[c:50[", "AC.", "*", ".", "A"}) EXPECT_FALSE(allele_of("A", alt)) << alt;
}

TEST(Allele, HasTheTypeOfItsSymbolWhereSvtypeGivesNone) {
    EXPECT_EQ(allele_type(record("A", "<DEL>", "SVTYPE=CNV;END=90")), vcf::SvType::deletion);
    EXPECT_EQ(allele_type(record("A", "<INS:ME:ALU>", "SVTYPE=ALU")), vcf::SvType::insertion);
    EXPECT_EQ(allele_type(record("A", "<CN0>", "SVTYPE=CNV;END=90")), vcf::SvType::copy_number);
    EXPECT_EQ(allele_type(record("A", "<DUP>", "SVTYPE=INS")), vcf::SvType::insertion);
}

}  // namespace
}  // namespace svsignal
