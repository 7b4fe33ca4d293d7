#include "libsignal/io/scratch_file.hpp"

#include <gtest/gtest.h>

#include "tests/support/random_bases.hpp"

namespace svsignal {
namespace {

TEST(ScratchFile, GivesBackWhatLiesInMemoryOnDiskAndAcrossBoth) {
    const std::string piece = random_bases(999'983, 1);
    ScratchFile file;
    for (std::size_t count = 0; count < 13; ++count) {
        ASSERT_EQ(file.append(std::as_bytes(std::span(piece))), count * piece.size());
    }
    const std::string turned = piece.substr(7) + piece.substr(0, 7);
    for (std::size_t count = 0; count < 12; ++count) {
        std::string found(piece.size(), '?');
        file.read(count * piece.size() + 7, std::as_writable_bytes(std::span(found)));
        EXPECT_TRUE(found == turned) << count;
    }
}

}  // namespace
}  // namespace svsignal
