#include "support/input_checks.h"

extern "C" int LLVMFuzzerTestOneInput(const char* data, size_t size) {
  for (const std::string& extension : mandelreel::locationExtensions()) {
    mandelreel::test::checkLocation({data, size}, extension);
  }
  return 0;
}
