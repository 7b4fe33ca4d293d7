#include "libsignal/genome/reference.hpp"

#include <cerrno>
#include <cstring>
#include <fstream>
#include <mutex>
#include <sstream>

#include <fcntl.h>
#include <htslib/bgzf.h>
#include <htslib/faidx.h>
#include <unistd.h>

#include "libsignal/error.hpp"
#include "libsignal/genome/bases.hpp"
#include "libsignal/io/local_path.hpp"
#include "libsignal/io/temporary_folder.hpp"

namespace svsignal {
namespace {

namespace fs = std::filesystem;

/// Callers come back to a few places again and again, which a bgzipped file should not have to inflate each time.
constexpr int cached_bytes = 16 << 20;

/// Allows for blanks before the line's end.
constexpr std::int64_t max_line_end_bytes = 100;

/// Holds a contig's name and description.
constexpr std::int64_t inspected_bytes = 4096;

/// Where the bases of one contig lie in the text, as the index says.
struct Lines {
    std::int64_t first_byte = 0;
    Position bases_each = 0;
    std::int64_t bytes_each = 0;

    [[nodiscard]] std::int64_t byte_of(Position position) const {
        return first_byte + position / bases_each * bytes_each + position % bases_each;
    }
};

/// What each byte of a line stands for; zero for those that no line of bases has.
constexpr std::array<char, 256> plain_letters = [] {
    std::array<char, 256> letters{};
    for (char byte = '!'; byte <= '~'; ++byte) letters[byte] = byte == '>' ? '\0' : base_of(code_of(byte));
    return letters;
}();

/// Read without a lock, and without the 64 kB that htslib fetches after each seek.
class PlainFile {
public:
    explicit PlainFile(const fs::path& path) : descriptor_(open(path.c_str(), O_RDONLY | O_CLOEXEC)) {
        if (descriptor_ < 0)
            throw Error("{}: cannot open: {}; check its permissions", path.string(), std::strerror(errno));
    }
    PlainFile(const PlainFile&) = delete;
    PlainFile& operator=(const PlainFile&) = delete;
    ~PlainFile() { close(descriptor_); }

    [[nodiscard]] bool read(std::int64_t first_byte, std::string& text) const {
        for (std::int64_t done = 0; done < std::ssize(text);) {
            const ssize_t count = pread(descriptor_, &text[done], text.size() - done, first_byte + done);
            if (count <= 0) return false;
            done += count;
        }
        return true;
    }

private:
    int descriptor_;
};

/// An index that is cut short would hide contigs, so it appears only when whole.
bool has_index(const fs::path& fasta, const fs::path& stem, bool is_compressed) try {
    if (fs::exists(stem.string() + ".fai") && (!is_compressed || fs::exists(stem.string() + ".gzi"))) return true;
    const TemporaryFolder draft(stem.parent_path());
    const fs::path fai = draft.path() / "fai";
    const fs::path gzi = draft.path() / "gzi";
    if (fai_build3(local_path(fasta).c_str(), fai.c_str(), gzi.c_str()) != 0) return false;
    if (is_compressed) fs::rename(gzi, stem.string() + ".gzi");
    fs::rename(fai, stem.string() + ".fai");
    return true;
} catch (const std::runtime_error&) {
    return false;
}

}  // namespace

/// htslib builds the index, but fetches bases one call of a function at a time, which would be a twentieth of calling.
struct Reference::State {
    fs::path path;
    Contigs contigs;
    /// By contig.
    std::vector<Lines> lines;

    PlainFile plain;
    /// Null for a plain file.
    std::unique_ptr<BGZF, decltype([](BGZF* file) { bgzf_close(file); })> compressed;
    std::mutex mutex;

    explicit State(const fs::path& fasta)
        : path(fasta), plain(fasta), compressed(bgzf_open(local_path(fasta).c_str(), "r")) {
        if (compressed && bgzf_compression(compressed.get()) == 0) compressed.reset();
    }

    void read_index(const fs::path& stem) {
        std::ifstream index(stem.string() + ".fai");
        std::vector<Contig> listed;
        Contig contig;
        Lines layout;
        for (std::string rest; index >> contig.name; std::getline(index, rest)) {
            index >> contig.length >> layout.first_byte >> layout.bases_each >> layout.bytes_each;
            const bool has_lines = layout.bases_each > 0 && layout.bytes_each >= layout.bases_each &&
                                   layout.bytes_each - layout.bases_each <= max_line_end_bytes;
            if (!index || contig.length < 0 || layout.first_byte < 0 || (contig.length > 0 && !has_lines)) {
                throw Error("{0}.fai: line {1} is malformed; run 'samtools faidx {0}'", path.string(),
                            lines.size() + 1);
            }
            listed.push_back(contig);
            lines.push_back(layout);
        }
        contigs = Contigs(std::move(listed));
        if (!compressed) return;
        if (bgzf_index_load(compressed.get(), stem.c_str(), ".gzi") != 0) contigs = {};
        bgzf_set_cache_size(compressed.get(), cached_bytes);
    }

    [[nodiscard]] std::string text_of(const Region& region) {
        const Lines& layout = lines[index_of(region.contig)];
        const std::int64_t first_byte = layout.byte_of(region.start);
        std::string text(layout.byte_of(region.end - 1) + 1 - first_byte, '\0');
        if (!(compressed ? inflate(first_byte, text) : plain.read(first_byte, text))) fail_to_read(region);
        return text;
    }

    [[nodiscard]] bool inflate(std::int64_t first_byte, std::string& text) {
        const std::scoped_lock lock(mutex);
        return bgzf_useek(compressed.get(), first_byte, SEEK_SET) == 0 &&
               bgzf_read(compressed.get(), text.data(), text.size()) == std::ssize(text);
    }

    /// `region` lies on its contig and is not empty.
    void read(const Region& region, char* bases) {
        const Lines& layout = lines[index_of(region.contig)];
        const std::string text = text_of(region);
        const char* const first = bases;
        std::size_t line_bp = layout.bases_each - region.start % layout.bases_each;
        for (std::string_view rest = text;; line_bp = layout.bases_each) {
            for (const char byte : rest.substr(0, line_bp)) *bases++ = plain_letters[static_cast<unsigned char>(byte)];
            if (rest.size() <= line_bp) break;
            const std::size_t line_bytes = line_bp + layout.bytes_each - layout.bases_each;
            if (rest[line_bytes - 1] != '\n') fail_to_read(region);
            rest.remove_prefix(line_bytes);
        }
        if (std::string_view(first, bases).find('\0') != std::string_view::npos) fail_to_read(region);
    }

    /// Shorter where the file ends.
    [[nodiscard]] std::string text_at(std::int64_t first_byte, std::int64_t bytes) {
        std::string text(bytes, '\0');
        (void)(compressed ? inflate(first_byte, text) : plain.read(first_byte, text));
        return text.substr(0, text.find('\0'));
    }

    /// htslib would index reads as well.
    void check_kind() const {
        const std::unique_ptr<BGZF, decltype(&bgzf_close)> file(bgzf_open(local_path(path).c_str(), "r"), bgzf_close);
        int first = '\n';
        while (file && std::isspace(first) != 0) first = bgzf_getc(file.get());
        if (first == '@') throw Error("{}: holds reads; give the FASTA file of the reference", path.string());
        if (first != '>')
            throw Error("{}: not a FASTA file; give one that starts with '>', without a byte-order mark",
                        path.string());
    }

    [[nodiscard]] bool follows_its_name(ContigId contig) {
        const std::int64_t end = lines[index_of(contig)].first_byte;
        const std::int64_t start = std::max<std::int64_t>(end - inspected_bytes, 0);
        const std::string before = (start == 0 ? "\n" : "") + text_at(start, end - start);
        const std::size_t mark = before.rfind("\n>");
        if (mark == std::string::npos) return !before.empty() && before.find('\n') == before.size() - 1;
        std::string name;
        std::istringstream(before.substr(mark + 2)) >> name;
        return name == contigs[contig].name && before.find('\n', mark + 1) == before.size() - 1;
    }

    /// An index made for another version of the file seldom begins and ends where this one does.
    void check_index() {
        const ContigId last = contig_at(contigs.size() - 1);
        bool fits = follows_its_name(contig_at(0)) && follows_its_name(last);
        if (fits && contigs[last].length > 0) {
            // The last base, and then nothing but blanks, or names without bases, which htslib leaves out.
            std::istringstream rest(text_at(lines.back().byte_of(contigs[last].length - 1), inspected_bytes));
            std::string line;
            fits = rest >> line && line.size() == 1;
            while (fits && std::getline(rest >> std::ws, line)) fits = line.starts_with('>');
        }
        if (!fits)
            throw Error("{0}: the file is cut short or its index is stale: run 'samtools faidx {0}'", path.string());
    }

    [[noreturn]] void fail_to_read(const Region& region) const {
        throw Error("{0}: cannot read {1}; the file is cut short or its index is stale: run 'samtools faidx {0}'",
                    path.string(), contigs.describe(region));
    }
};

Reference::Reference(const fs::path& path) {
    if (!fs::is_regular_file(path)) throw Error("{}: no such reference file; check the path", path.string());
    state_ = std::make_unique<State>(path);
    state_->check_kind();
    const bool is_compressed = state_->compressed != nullptr;
    if (has_index(path, local_path(path), is_compressed)) {
        state_->read_index(local_path(path));
    } else if (const TemporaryFolder spare; has_index(path, spare.path() / "reference", is_compressed)) {
        state_->read_index(spare.path() / "reference");
    }
    if (state_->contigs.size() == 0) {
        throw Error(
            "{}: cannot be indexed; give FASTA with even lines that end in LF or CRLF, compress it with bgzip rather "
            "than gzip, and leave "
            "free space for the index",
            path.string());
    }
    state_->check_index();
}

Reference::Reference(Reference&&) noexcept = default;
Reference& Reference::operator=(Reference&&) noexcept = default;
Reference::~Reference() = default;

const fs::path& Reference::path() const { return state_->path; }
const Contigs& Reference::contigs() const { return state_->contigs; }

std::string Reference::bases(const Region& region) const {
    std::string bases(std::max<Position>(region.length(), 0), 'N');
    const Region inside = contigs().clamp(region);
    if (inside.length() > 0) state_->read(inside, &bases[inside.start - region.start]);
    return bases;
}

}  // namespace svsignal
