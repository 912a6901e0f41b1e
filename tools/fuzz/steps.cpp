#include "support/input_checks.h"

extern "C" int LLVMFuzzerTestOneInput(const char* data, size_t size) {
  mandelreel::test::checkStep({data, size});
  return 0;
}
