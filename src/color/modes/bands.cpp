// Count n shows entry n mod length.
#include "color/coloring.h"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "color/modes/bands.cpp"
#include <hwy/foreach_target.h>

#include "color/modes/places-inl.h"

HWY_BEFORE_NAMESPACE();
namespace mandelreel::HWY_NAMESPACE {

void findBandsPlaces(const Placing& placing, std::span<const double> counts, float* places) {
  const DoubleVector length = doubles(placing.length);
  const DoubleVector shift = doubles(std::round(placing.color.offset * placing.length) + 0.5);
  findPlacesBy(counts, places, [&](DoubleVector n) HWY_ATTR {
    return hn::Floor(fractionOf((hn::Floor(n) + shift) / length) * length);
  });
}

}  // namespace mandelreel::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace mandelreel {

HWY_EXPORT(findBandsPlaces);

Coloring coloringOfBands() {
  return {.colors = [](const Palette& palette) { return palette.entries; },
          .findPlaces = HWY_DYNAMIC_DISPATCH(findBandsPlaces)};
}

}  // namespace mandelreel
#endif
