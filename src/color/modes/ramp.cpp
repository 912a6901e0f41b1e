// Count n lies n / iterations of the way along the palette.
#include "color/coloring.h"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "color/modes/ramp.cpp"
#include <hwy/foreach_target.h>

#include "color/modes/places-inl.h"

HWY_BEFORE_NAMESPACE();
namespace mandelreel::HWY_NAMESPACE {

void findRampPlaces(const Placing& placing, std::span<const double> counts, float* places) {
  const double offset = placing.color.offset;
  const DoubleVector share = doubles(1 / placing.limit), last = doubles(placing.length - 1);
  findPlacesBy(counts, places, [&](DoubleVector n) HWY_ATTR {
    DoubleVector along = hn::Floor(n) * share;
    if (offset != 0) along = fractionOf(along + doubles(offset));
    return along * last;
  });
}

}  // namespace mandelreel::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace mandelreel {

HWY_EXPORT(findRampPlaces);

Coloring coloringOfRamp() {
  return {.colors = [](const Palette& palette) { return palette.ramp; },
          .findPlaces = HWY_DYNAMIC_DISPATCH(findRampPlaces),
          .spansLimit = true};
}

}  // namespace mandelreel
#endif
