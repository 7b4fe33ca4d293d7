#include "libsignal/formats/run_spool.hpp"

#include "libsignal/error.hpp"

namespace svsignal {

RunSpool::RunSpool(const std::filesystem::path& folder) : folder_(folder) {
    // The file loses its name at once, so nothing is left if a closed pipe kills the process.
    const TemporaryFolder place(folder);
    writing_.open(place.path() / "runs", std::ios::binary);
    reading_.open(place.path() / "runs", std::ios::binary);
    check(writing_);
}

void RunSpool::check(const std::ios& stream) const {
    if (!stream) throw Error("{}: cannot keep a temporary file; free some space", folder_.string());
}

void RunSpool::add(std::string_view contig, const Run& run) {
    if (contigs_.empty() || contigs_.back().name != contig) {
        contigs_.push_back({std::string(contig)});
        last_stretch_ = &stretches_.emplace(contig, Stretch{.first_run = total_runs_}).first->second;
    }
    check(writing_.write(reinterpret_cast<const char*>(&run), sizeof run));
    contigs_.back().length = run.end;
    ++last_stretch_->runs;
    ++total_runs_;
}

Runs RunSpool::runs(std::string contig) {
    const auto found = stretches_.find(contig);
    if (found == stretches_.end()) co_return;
    check(writing_.flush());
    reading_.seekg(found->second.first_run * std::streamoff{sizeof(Run)});
    for (std::int64_t left = found->second.runs; left > 0; --left) {
        Run run;
        check(reading_.read(reinterpret_cast<char*>(&run), sizeof run));
        co_yield run;
    }
}

}  // namespace svsignal
