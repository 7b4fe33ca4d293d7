#include <algorithm>

#include "callers/assembly/assembly_caller.hpp"
#include "callers/breakend/breakend_caller.hpp"
#include "callers/caller.hpp"
#include "callers/deletion/deletion_caller.hpp"
#include "callers/duplication/duplication_caller.hpp"
#include "callers/insertion/insertion_caller.hpp"
#include "callers/inversion/inversion_caller.hpp"
#include "callers/long_read/long_read_caller.hpp"
#include "callers/novel/novel_caller.hpp"
#include "callers/samples/cohort.hpp"
#include "libsignal/error.hpp"

namespace svsignal {

Callers standard_callers() {
    return {
        std::make_shared<DeletionCaller>(), std::make_shared<InversionCaller>(), std::make_shared<DuplicationCaller>(),
        std::make_shared<BreakendCaller>(), std::make_shared<InsertionCaller>(), std::make_shared<NovelCaller>(),
        std::make_shared<LongReadCaller>(), std::make_shared<AssemblyCaller>(),
    };
}

void check_caller_names(const Callers& available, std::span<const std::string> names) {
    for (const std::string& name : names) {
        if (std::ranges::none_of(available, [&](const auto& caller) { return caller->describe().name == name; })) {
            throw UsageError("there is no caller '{}'; 'svsignal call --list' names them", name);
        }
    }
}

Callers choose_callers(const Callers& available, std::span<const std::string> names, const Cohort& cohort) {
    check_caller_names(available, names);
    Callers chosen;
    for (const auto& caller : available) {
        const Caller::Description description = caller->describe();
        const std::size_t samples = cohort.samples_of(description.kind).size();
        const bool is_named = std::ranges::find(names, description.name) != names.end();
        if (is_named && samples == 0) {
            throw Error("the caller '{}' cannot use this kind of input; leave out --callers to get those that can",
                        description.name);
        }
        if (is_named || (names.empty() && samples >= description.min_samples)) chosen.push_back(caller);
    }
    return chosen;
}

}  // namespace svsignal
