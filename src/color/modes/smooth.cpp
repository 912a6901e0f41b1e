// The continuous count goes round the palette once in each period.
#include "color/coloring.h"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "color/modes/smooth.cpp"
#include <hwy/foreach_target.h>

#include "color/modes/indices-inl.h"

HWY_BEFORE_NAMESPACE();
namespace mandelreel::HWY_NAMESPACE {

/// Right but for whole trips.
HWY_INLINE DoubleVector tripsOnCurve(const ShadingCurve& curve, DoubleVector count) {
  const hn::RebindToSigned<Doubles> integers;
  const hn::RebindToUnsigned<Doubles> bits;
  const DoubleVector u = count - doubles(curve.origin);
  const auto leading = hn::ShiftRight<ShadingCurve::kCellShift>(
      hn::BitCast(bits, hn::Clamp(u, doubles(1), doubles(ShadingCurve::kLargest))));
  const auto cell = hn::BitCast(integers, leading) - hn::Set(integers, ShadingCurve::kFirstCell);
  const auto entry = hn::GatherIndex(bits, curve.cells.data(), cell);
  const auto phase = hn::ShiftRight<12>(hn::ShiftLeft<64 - ShadingCurve::kPhaseBits>(entry));
  const DoubleVector start = hn::BitCast(Doubles(), hn::ShiftLeft<ShadingCurve::kCellShift>(leading));
  return hn::MulAdd(hn::BitCast(Doubles(), entry), u - start,
                    hn::Or(hn::BitCast(Doubles(), phase), doubles(1)));
}

void findSmoothIndices(const Placing& placing, std::span<const double> counts, int32_t* indices) {
  const DoubleVector length = doubles(placing.length), offset = doubles(placing.color.offset);
  if (const ShadingCurve* curve = placing.curve) {
    findIndicesBy(placing, counts, indices, [&](DoubleVector n) HWY_ATTR {
      return fractionOf(tripsOnCurve(*curve, n) + offset) * length;
    });
    return;
  }
  const DoubleVector rate = doubles(1 / placing.color.period.value_or(1));
  findIndicesBy(placing, counts, indices,
                [&](DoubleVector n) HWY_ATTR { return fractionOf(hn::MulAdd(n, rate, offset)) * length; });
}

}  // namespace mandelreel::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace mandelreel {

HWY_EXPORT(findSmoothIndices);

Coloring coloringOfSmooth() {
  return {.colors = [](const Palette& palette) { return palette.cycle; },
          .findIndices = HWY_DYNAMIC_DISPATCH(findSmoothIndices),
          .usesPeriod = true};
}

}  // namespace mandelreel
#endif
