// The continuous count goes round the palette once in each period.
#include "color/coloring.h"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "color/modes/smooth.cpp"
#include <hwy/foreach_target.h>

#include "color/modes/places-inl.h"

HWY_BEFORE_NAMESPACE();
namespace mandelreel::HWY_NAMESPACE {

void findSmoothPlaces(const Placing& placing, std::span<const double> counts, float* places) {
  HWY_ALIGN double trips[kChunk];
  if (placing.curve != nullptr) {
    std::ranges::copy(counts, trips);
    applyCellCurve(placing.curve->table(), {trips, counts.size()});
    counts = {trips, counts.size()};
  }
  const DoubleVector length = doubles(placing.length), offset = doubles(placing.color.offset);
  const DoubleVector rate = doubles(1 / placing.color.period.value_or(1));
  findPlacesBy(counts, places,
               [&](DoubleVector n) HWY_ATTR { return fractionOf(hn::MulAdd(n, rate, offset)) * length; });
}

}  // namespace mandelreel::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace mandelreel {

HWY_EXPORT(findSmoothPlaces);

Coloring coloringOfSmooth() {
  return {.colors = [](const Palette& palette) { return palette.cycle; },
          .findPlaces = HWY_DYNAMIC_DISPATCH(findSmoothPlaces),
          .usesPeriod = true};
}

}  // namespace mandelreel
#endif
