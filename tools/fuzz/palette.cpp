#include "support/palette_check.h"

extern "C" int LLVMFuzzerTestOneInput(const char* data, size_t size) {
  static const mandelreel::test::ScratchFolder folder;
  for (const char* extension : {".map", ".kfp", ".ugr", ".ggr"}) {
    mandelreel::test::checkPalette({data, size}, extension, folder);
  }
  return 0;
}
