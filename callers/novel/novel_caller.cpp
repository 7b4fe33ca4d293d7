#include "callers/novel/novel_caller.hpp"

#include <tbb/collaborative_call_once.h>

#include "callers/novel/merge.hpp"
#include "callers/novel/placement.hpp"

namespace svsignal {

struct NovelCaller::State {
    Observer observer;
    tbb::collaborative_once_flag is_merged;
    std::unique_ptr<const Placer> placer;
};

NovelCaller::NovelCaller(Observer observer) : state_(std::make_unique<State>()) {
    state_->observer = std::move(observer);
}

NovelCaller::NovelCaller(std::vector<std::string> supercontigs) : NovelCaller() {
    state_->placer = std::make_unique<Placer>(std::move(supercontigs));
}

NovelCaller::~NovelCaller() = default;

Caller::Description NovelCaller::describe() const {
    return {.name = "novel", .summary = "Insertions of new sequence, assembled across samples", .min_samples = 2};
}

std::vector<Variant> NovelCaller::call(const Window& window) const {
    tbb::collaborative_call_once(state_->is_merged, [&] {
        if (!state_->placer)
            state_->placer =
                std::make_unique<Placer>(merge_samples(&window.cohort(), {}, state_->observer).sequences());
    });
    std::vector<Variant> variants;
    for (Placement& placement : state_->placer->place(window.cohort(), window.region())) {
        if (window.admits(placement.variant.region.padded(1))) variants.push_back(std::move(placement.variant));
    }
    return variants;
}

}  // namespace svsignal
