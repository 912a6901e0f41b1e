#include "support/mutations.h"
#include "support/palette_check.h"

namespace mandelreel {
namespace {

TEST(PaletteProperties, DamagedFilesAreReadOrRefused) {
  const test::ScratchFolder folder;
  test::checkMutatedSeeds("palette", [&](const std::string& bytes, const std::string& extension) {
    return test::checkPalette(bytes, extension, folder);
  });
}

}  // namespace
}  // namespace mandelreel
