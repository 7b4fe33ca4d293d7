#pragma once

#include <filesystem>

#include <sys/types.h>

namespace svsignal {

/// Before the user's umask.
inline constexpr mode_t new_file_mode = 0666;

/// Makes the file if it is missing, and follows no link. Negative on failure, with the reason in `errno`.
[[nodiscard]] int open_for_locking(const std::filesystem::path& path);

/// False if the file is locked already. The lock ends when the descriptor is closed, however the process ends. A file
/// system without locks lets everybody through.
[[nodiscard]] bool try_lock(int descriptor);

}  // namespace svsignal
