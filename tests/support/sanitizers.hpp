#pragma once

namespace svsignal {

/// AddressSanitizer reserves terabytes of address space and holds freed memory back, so no test of memory can run.
#ifdef SVSIGNAL_SANITIZED
inline constexpr bool is_sanitized = true;
#else
inline constexpr bool is_sanitized = false;
#endif

}  // namespace svsignal
