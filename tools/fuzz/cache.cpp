#include "support/cache_check.h"

extern "C" int LLVMFuzzerTestOneInput(const char* data, size_t size) {
  static const mandelreel::test::ScratchFolder folder;
  mandelreel::test::checkDamagedCache({data, size}, folder);
  return 0;
}
