#include "libsignal/parallel.hpp"

#include <oneapi/tbb/parallel_for.h>
#include <oneapi/tbb/task_arena.h>

namespace svsignal {

void for_each_index(std::size_t count, const std::function<void(std::size_t)>& task) {
    tbb::this_task_arena::isolate([&] { tbb::parallel_for(std::size_t{0}, count, task, tbb::simple_partitioner()); });
}

std::size_t thread_count() { return tbb::this_task_arena::max_concurrency(); }

}  // namespace svsignal
