#include "support/input_checks.h"

extern "C" int LLVMFuzzerTestOneInput(const char* data, size_t size) {
  static const mandelreel::test::ScratchFolder folder;
  mandelreel::test::checkLook({data, size}, folder);
  return 0;
}
