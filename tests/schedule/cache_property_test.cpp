#include "support/cache_check.h"
#include "support/mutations.h"

namespace mandelreel::test {
namespace {

TEST(Properties, ADamagedCacheForgetsAndNeverLies) {
  const ScratchFolder folder;
  checkMutatedSeeds("cache", [&](const std::string& bytes, const std::string&) {
    return checkDamagedCache(bytes, folder);
  });
}

}  // namespace
}  // namespace mandelreel::test
