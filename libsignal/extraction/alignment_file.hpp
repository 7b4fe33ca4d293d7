#pragma once

#include <filesystem>
#include <memory>
#include <string>
#include <vector>

#include <htslib/sam.h>

#include "libsignal/extraction/index_query.hpp"
#include "libsignal/genome/reference.hpp"
#include "libsignal/io/hts_handles.hpp"
#include "libsignal/io/temporary_folder.hpp"

namespace svsignal {

/// An open SAM, BAM or CRAM file or stream, with its header read.
class AlignmentFile {
public:
    explicit AlignmentFile(const std::filesystem::path& path);

    /// For messages.
    [[nodiscard]] const std::string& name() const { return name_; }
    [[nodiscard]] htsFile* handle() const { return handle_.get(); }
    [[nodiscard]] sam_hdr_t* header() const { return header_.get(); }
    [[nodiscard]] const std::vector<Contig>& contigs() const { return contigs_; }
    /// 0 for a stream.
    [[nodiscard]] std::int64_t size_bytes() const { return size_bytes_; }

    /// Gives a CRAM file `reference`, which may be null, as its only source of bases. It must outlive this object.
    void prepare_cram(const Reference* reference, bool needs_qualities);
    /// Lets `read` skip what lies outside `regions`, if that pays and the file has an index that fits it.
    void skip_outside(const RegionSet& regions);
    [[nodiscard]] bool skips() const { return query_ != nullptr; }
    /// False at the end. Throws if that comes too early or a record is damaged.
    [[nodiscard]] bool read(bam1_t& record);

    [[noreturn]] void fail_as_cut_short() const;
    [[noreturn]] void fail_as_damaged() const;

private:
    void blame_reference() const;

    std::string name_;
    std::int64_t size_bytes_ = 0;
    std::unique_ptr<TemporaryFolder> index_folder_;
    std::unique_ptr<htsFile, int (*)(htsFile*)> handle_;
    std::unique_ptr<sam_hdr_t, void (*)(sam_hdr_t*)> header_;
    std::unique_ptr<IndexQuery> query_;
    std::vector<Contig> contigs_;
    const Reference* reference_ = nullptr;
    std::int64_t records_read_ = 0;
    std::size_t last_contig_ = 0;
};

/// The value of `key` in the header's line number `index` of `type`, such as `RG`; empty without one.
[[nodiscard]] std::string header_field(sam_hdr_t* header, const char* type, int index, const char* key);

}  // namespace svsignal
