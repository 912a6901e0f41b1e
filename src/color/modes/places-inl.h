// The loop that the colourings share. Compiled once for each target.
#if defined(MANDELREEL_COLOR_MODES_PLACES_INL_H) == defined(HWY_TARGET_TOGGLE)
#ifdef MANDELREEL_COLOR_MODES_PLACES_INL_H
#undef MANDELREEL_COLOR_MODES_PLACES_INL_H
#else
#define MANDELREEL_COLOR_MODES_PLACES_INL_H
#endif

#include "color/chunk-inl.h"
#include "color/coloring.h"

HWY_BEFORE_NAMESPACE();
namespace mandelreel::HWY_NAMESPACE {

/// As Coloring::findPlaces, with `place` for a vector of counts.
template <class Place>
HWY_INLINE void findPlacesBy(std::span<const double> counts, float* places, const Place& place) {
  for (size_t i = 0; i < counts.size(); i += hn::Lanes(Doubles()))
    putNarrowed(place(doublesAt(&counts[i])), places + i);
}

}  // namespace mandelreel::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
