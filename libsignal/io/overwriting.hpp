#pragma once

#include <filesystem>

// Which files an output may replace. The inputs are a fact about the process, as its command line is, so they are noted
// once and every writer respects them without being told.

namespace svsignal {

/// From now on no output of this process replaces the file `path`, which may be `-`, or an index of it. Thread-safe.
void protect_input(const std::filesystem::path& path);

/// Throws if `output`, or an index that would go with it, is a protected input under any name.
void check_replaceable(const std::filesystem::path& output);

/// Removes the file `output` and its indexes, which would mislead the readers of its successor. Spares the inputs, as
/// `check_replaceable` does.
void remove_output(const std::filesystem::path& output);

}  // namespace svsignal
