// The loop that the colourings share. Compiled once for each target.
#if defined(MANDELREEL_COLOR_MODES_INDICES_INL_H) == defined(HWY_TARGET_TOGGLE)
#ifdef MANDELREEL_COLOR_MODES_INDICES_INL_H
#undef MANDELREEL_COLOR_MODES_INDICES_INL_H
#else
#define MANDELREEL_COLOR_MODES_INDICES_INL_H
#endif

#include <hwy/highway.h>

#include "color/coloring.h"

HWY_BEFORE_NAMESPACE();
namespace mandelreel::HWY_NAMESPACE {

namespace hn = hwy::HWY_NAMESPACE;

// Doubles, since a float loses the fraction of a large count.
using Doubles = hn::CappedTag<double, 8>;
using DoubleVector = hn::Vec<Doubles>;

HWY_INLINE DoubleVector doubles(double value) { return hn::Set(Doubles(), value); }
HWY_INLINE DoubleVector fractionOf(DoubleVector value) { return value - hn::Floor(value); }

/// As Coloring::findIndices. `place` gives the index of a count, which is then rounded down.
template <class Place>
HWY_INLINE void findIndicesBy(const Placing& placing, std::span<const double> counts, int32_t* indices,
                              const Place& place) {
  const hn::Rebind<int32_t, Doubles> narrow;
  const DoubleVector length = doubles(placing.length);
  const DoubleVector beyond = doubles(placing.limit + 1);
  for (size_t i = 0; i < counts.size(); i += hn::Lanes(Doubles())) {
    const DoubleVector count = hn::LoadU(Doubles(), &counts[i]);
    const DoubleVector index = hn::Clamp(place(count), doubles(0), length - doubles(1));
    const auto outside = hn::And(count >= doubles(0), count < beyond);
    hn::StoreU(hn::DemoteTo(narrow, hn::IfThenElse(outside, index, length)), narrow, indices + i);
  }
}

}  // namespace mandelreel::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
