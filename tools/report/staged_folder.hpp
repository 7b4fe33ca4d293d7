#pragma once

#include "libsignal/io/output_folder.hpp"

namespace svsignal::report {

using svsignal::StagedFolder;

}  // namespace svsignal::report
