#pragma once

#include <cstddef>
#include <functional>

namespace svsignal {

/// Runs `task` for each index below `count`, on the threads of the current arena. A thread that waits here takes up
/// no outside work, so calls may nest and may be made under a lock.
void for_each_index(std::size_t count, const std::function<void(std::size_t)>& task);

/// Of the current arena.
[[nodiscard]] std::size_t thread_count();

}  // namespace svsignal
