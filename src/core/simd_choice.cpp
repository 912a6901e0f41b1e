#include "core/simd_choice.h"

#include <hwy/targets.h>

#include <cstdlib>
#include <map>

#include "core/errors.h"

namespace mandelreel {

void limitSimdFromEnvironment() {
  const char* name = std::getenv("MANDELREEL_SIMD");
  if (name == nullptr) return;
  const std::map<std::string, int64_t> widest{
      {"avx512", HWY_AVX3}, {"avx2", HWY_AVX2}, {"sse4", HWY_SSE4}, {"none", HWY_EMU128}};
  const auto found = widest.find(name);
  if (found == widest.end())
    throw InputError("MANDELREEL_SIMD is '" + std::string(name) + "'; it can be avx512, avx2, sse4 or none");
  hwy::DisableTargets(found->second - 1);  // the better a target, the lower its bit
}

int simdInForce() {
  hwy::ChosenTarget& chosen = hwy::GetChosenTarget();
  if (!chosen.IsInitialized()) chosen.Update(hwy::SupportedTargets());
  return static_cast<int>(chosen.GetIndex());
}

PortableSimd::PortableSimd() { hwy::GetChosenTarget().Update(HWY_EMU128 | HWY_SCALAR); }
PortableSimd::~PortableSimd() { hwy::GetChosenTarget().DeInit(); }

}  // namespace mandelreel
