// The direct kernel for z² + c.
#include "escape/direct.h"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "escape/direct_squares.cpp"
#include <hwy/foreach_target.h>
#include <hwy/highway.h>

#include "escape/direct_kernel-inl.h"

HWY_BEFORE_NAMESPACE();
namespace mandelreel::HWY_NAMESPACE {

void runSquares(const DirectCall& call) { runDirectKernel(call, PowerRule<Square, false>(call.job.formula)); }

}  // namespace mandelreel::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE

namespace mandelreel {

HWY_EXPORT(runSquares);
void iterateSquares(const DirectCall& call) { HWY_DYNAMIC_DISPATCH(runSquares)(call); }

}  // namespace mandelreel
#endif
