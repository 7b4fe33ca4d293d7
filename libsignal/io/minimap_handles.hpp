#pragma once

#include <memory>

#include <minimap.h>

namespace svsignal {

struct MinimapRelease {
    void operator()(mm_idx_reader_t* reader) const { mm_idx_reader_close(reader); }
    void operator()(mm_idx_t* index) const { mm_idx_destroy(index); }
    void operator()(mm_tbuf_t* scratch) const { mm_tbuf_destroy(scratch); }
};

template <typename Value>
using MinimapHandle = std::unique_ptr<Value, MinimapRelease>;

}  // namespace svsignal
