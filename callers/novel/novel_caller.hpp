#pragma once

#include <memory>
#include <string>
#include <vector>

#include "callers/caller.hpp"
#include "libsignal/observer.hpp"

namespace svsignal {

/// Insertions of sequence that the reference lacks, pieced together from all samples.
class NovelCaller final : public Caller {
public:
    /// Merges the cohort of the first window that it is given, and so serves that cohort only.
    explicit NovelCaller(Observer observer = {});
    /// Uses the supercontigs of a finished merge.
    explicit NovelCaller(std::vector<std::string> supercontigs);
    ~NovelCaller() override;

    [[nodiscard]] Description describe() const override;
    [[nodiscard]] std::vector<Variant> call(const Window& window) const override;

private:
    struct State;
    std::unique_ptr<State> state_;
};

}  // namespace svsignal
