// Count n lies n / iterations of the way along the palette.
#include "color/coloring.h"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "color/modes/ramp.cpp"
#include <hwy/foreach_target.h>

#include "color/modes/indices-inl.h"

HWY_BEFORE_NAMESPACE();
namespace mandelreel::HWY_NAMESPACE {

void findRampIndices(const Placing& placing, std::span<const double> counts, int32_t* indices) {
  const double offset = placing.color.offset;
  const DoubleVector share = doubles(1 / placing.limit), last = doubles(placing.length - 1);
  findIndicesBy(placing, counts, indices, [&](DoubleVector n) HWY_ATTR {
    DoubleVector along = hn::Floor(n) * share;
    if (offset != 0) along = fractionOf(along + doubles(offset));
    return hn::MulAdd(along, last, doubles(0.5));
  });
}

}  // namespace mandelreel::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace mandelreel {

HWY_EXPORT(findRampIndices);

Coloring coloringOfRamp() {
  return {.colors = [](const Palette& palette) { return palette.ramp; },
          .findIndices = HWY_DYNAMIC_DISPATCH(findRampIndices),
          .spansLimit = true};
}

}  // namespace mandelreel
#endif
