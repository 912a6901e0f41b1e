// The direct kernels for fold(z)^power + c.
#include "escape/direct.h"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "escape/direct_powers.cpp"
#include <hwy/foreach_target.h>
#include <hwy/highway.h>

#include "escape/direct_kernel-inl.h"

HWY_BEFORE_NAMESPACE();
namespace mandelreel::HWY_NAMESPACE {

void runFoldedPowers(const DirectCall& call) {
  const Formula& formula = call.job.formula;
  if (!formula.hasWholePower()) return runDirectKernel(call, PowerRule<RealPower, true>(formula));
  if (formula.power != 2) return runDirectKernel(call, PowerRule<WholePower, true>(formula));
  runDirectKernel(call, PowerRule<Square, true>(formula));
}

}  // namespace mandelreel::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE

namespace mandelreel {

HWY_EXPORT(runFoldedPowers);
void iterateFoldedPowers(const DirectCall& call) { HWY_DYNAMIC_DISPATCH(runFoldedPowers)(call); }

}  // namespace mandelreel
#endif
