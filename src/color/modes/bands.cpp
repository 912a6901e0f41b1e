// Count n shows entry n mod length.
#include "color/coloring.h"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "color/modes/bands.cpp"
#include <hwy/foreach_target.h>

#include "color/modes/indices-inl.h"

HWY_BEFORE_NAMESPACE();
namespace mandelreel::HWY_NAMESPACE {

void findBandsIndices(const Placing& placing, std::span<const double> counts, int32_t* indices) {
  const DoubleVector length = doubles(placing.length);
  const DoubleVector shift = doubles(std::round(placing.color.offset * placing.length) + 0.5);
  findIndicesBy(placing, counts, indices, [&](DoubleVector n) HWY_ATTR {
    return fractionOf((hn::Floor(n) + shift) / length) * length;
  });
}

}  // namespace mandelreel::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace mandelreel {

HWY_EXPORT(findBandsIndices);

Coloring coloringOfBands() {
  return {.colors = [](const Palette& palette) { return palette.entries; },
          .findIndices = HWY_DYNAMIC_DISPATCH(findBandsIndices)};
}

}  // namespace mandelreel
#endif
