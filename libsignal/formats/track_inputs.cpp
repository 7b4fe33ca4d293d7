#include "libsignal/formats/track_inputs.hpp"

#include "libsignal/error.hpp"
#include "libsignal/formats/exclusions.hpp"

namespace svsignal {
namespace {

Runs within_contig(Runs runs, const Contig& contig, const std::string& source) {
    for (const Run& run : runs) {
        if (run.end > contig.length) {
            throw Error("{}: reaches {}:{}, but that contig has {} bases; give the genome that the track was made on",
                        source, contig.name, run.end, contig.length);
        }
        co_yield run;
    }
}

}  // namespace

TrackInputs::TrackInputs(std::span<const std::string> sources, Wanted wanted, Contigs genome)
    : genome_(std::move(genome)) {
    for (const std::string& source : sources) {
        examples_.push_back(readers_.emplace_back(source, wanted).next_contig().value_or(""));
    }
}

const Contigs& TrackInputs::contigs() const {
    const auto knows_lengths = [](const TrackReader& reader) { return reader.contigs().size() > 0; };
    const auto found = std::find_if(readers_.begin(), readers_.end(), knows_lengths);
    return genome_.size() > 0 || found == readers_.end() ? genome_ : found->contigs();
}

void TrackInputs::visit_contig(const std::string& name, const std::function<void(ContigSignals&)>& visit) {
    ContigSignals signals{name};
    if (const auto known = contigs().find(name)) signals.length = contigs()[*known].length;
    const auto in_genome = genome_.find(name);
    int holders = in_genome ? 1 : 0;
    for (TrackReader& reader : readers_) {
        if (reader.has(name)) {
            ++holders;
        } else if (!is_any_shared_ && reader.has(other_spelling(name))) {
            throw Error(
                "{}: has contig '{}' where the rest has '{}'; give both the same names with 'svsignal track rename'",
                reader.name(), other_spelling(name), name);
        }
        Runs runs = reader.take(name);
        signals.runs.push_back(in_genome ? within_contig(std::move(runs), genome_[*in_genome], reader.name())
                                         : std::move(runs));
    }
    is_any_shared_ = is_any_shared_ || holders > 1;
    visit(signals);
    for (std::size_t index = 0; index < readers_.size(); ++index) readers_[index].finish(signals.runs[index]);
}

void TrackInputs::for_each_contig(const std::function<void(ContigSignals&)>& visit, const Observer& observer) {
    const auto is_in_genome = [&](const std::string& name) { return genome_.find(name).has_value(); };
    if (genome_.size() > 0 && !examples_[0].empty() && !is_in_genome(examples_[0]) &&
        std::none_of(genome_.begin(), genome_.end(), [&](const Contig& contig) { return first().has(contig.name); })) {
        throw Error("{}: has contigs such as '{}', but the genome has {}; give both the same names", first().name(),
                    examples_[0], genome_.example_names());
    }
    for (const Contig& contig : genome_) visit_contig(contig.name, visit);
    for (TrackReader& reader : readers_) {
        if (const auto name = reader.next_contig(); name && genome_.size() > 0) {
            observer.warn(fmt::format("{}: has contigs that the genome lacks, such as '{}'", reader.name(), *name));
        }
        while (const auto name = reader.next_contig()) visit_contig(*name, visit);
    }
    if (!is_any_shared_ && readers_.size() > 1 && !examples_[0].empty() && !examples_[1].empty()) {
        observer.warn(fmt::format("the inputs share no contig: {} has '{}', and {} has '{}'", readers_[0].name(),
                                  examples_[0], readers_[1].name(), examples_[1]));
    }
}

}  // namespace svsignal
