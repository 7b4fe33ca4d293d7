#include "tools/callsets/cohort/samples.hpp"

#include <algorithm>
#include <map>

#include "libsignal/error.hpp"
#include "libsignal/genetics/pedigree.hpp"

namespace svsignal::cohort {
namespace {

using Ranks = std::map<std::string, std::size_t>;

Ranks rank_samples(const vcf::SvReader& calls) {
    Ranks ranks;
    for (const std::string& name : calls.header().samples) {
        if (ranks.emplace(name, ranks.size()).second) continue;
        throw Error("{}: two samples are named {}; rename one with bcftools reheader", calls.name(), name);
    }
    if (ranks.empty()) throw Error("{}: has no samples; add genotypes with svsignal genotype", calls.name());
    return ranks;
}

/// Those of `people`, as read from `path`, who are samples.
std::vector<Person> keep_samples(std::vector<Person> people, const std::filesystem::path& path, const Ranks& ranks,
                                 const Observer& observer) {
    const std::string example = people.back().name;
    std::erase_if(people, [&](const Person& person) { return !ranks.contains(person.name); });
    if (people.empty()) {
        throw Error("{}: has names such as {}, but the calls have names such as {}; make them agree", path.string(),
                    example, ranks.begin()->first);
    }
    if (people.size() < ranks.size()) {
        observer.warn(fmt::format("{}: has no row for {} of the {} samples", path.string(),
                                  ranks.size() - people.size(), ranks.size()));
    }
    return people;
}

void add_parents(Samples& samples, const Person& child, const Ranks& ranks, const Observer& observer) {
    const bool has_father = ranks.contains(child.father);
    const bool has_mother = ranks.contains(child.mother);
    samples.members[ranks.at(child.name)].is_founder = !has_father && !has_mother;
    if (has_father && has_mother) {
        samples.trios.push_back({ranks.at(child.name), ranks.at(child.father), ranks.at(child.mother)});
    } else if (!child.father.empty() && !child.mother.empty()) {
        observer.warn(fmt::format("{} is left out of the family checks, since the calls lack the parent {}", child.name,
                                  has_father ? child.mother : child.father));
    }
}

void assign_populations(Samples& samples, std::vector<std::string> labels) {
    const bool has_labels = !std::ranges::all_of(labels, &std::string::empty);
    std::ranges::replace(labels, "", has_labels ? "unlabelled" : "all");
    std::vector<std::string>& names = samples.populations = labels;
    std::ranges::sort(names);
    names.erase(std::unique(names.begin(), names.end()), names.end());
    for (std::size_t rank = 0; rank < labels.size(); ++rank) {
        samples.members[rank].population = std::ranges::lower_bound(names, labels[rank]) - names.begin();
    }
}

}  // namespace

Samples describe_samples(const vcf::SvReader& calls, const std::filesystem::path& pedigree,
                         const std::filesystem::path& populations, const Observer& observer) {
    const Ranks ranks = rank_samples(calls);
    Samples samples;
    for (const std::string& name : calls.header().samples) samples.members.push_back({name});
    std::vector<std::string> labels(ranks.size());
    if (!pedigree.empty()) {
        for (const Person& person : keep_samples(read_pedigree(pedigree, observer), pedigree, ranks, observer)) {
            add_parents(samples, person, ranks, observer);
            labels[ranks.at(person.name)] = person.population;
        }
    }
    if (!populations.empty()) {
        for (const Person& person : keep_samples(read_populations(populations), populations, ranks, observer)) {
            labels[ranks.at(person.name)] = person.population;
        }
    }
    assign_populations(samples, std::move(labels));
    std::ranges::sort(samples.trios, {}, &Trio::child);
    return samples;
}

}  // namespace svsignal::cohort
