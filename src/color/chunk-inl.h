// What the stages of colouring share. Compiled once for each target.
#if defined(MANDELREEL_COLOR_CHUNK_INL_H) == defined(HWY_TARGET_TOGGLE)
#ifdef MANDELREEL_COLOR_CHUNK_INL_H
#undef MANDELREEL_COLOR_CHUNK_INL_H
#else
#define MANDELREEL_COLOR_CHUNK_INL_H
#endif

#include <cstring>

#include "color/cell_curve.h"
#include "color/chunk.h"
#include "core/vector_math-inl.h"

HWY_BEFORE_NAMESPACE();
namespace mandelreel::HWY_NAMESPACE {

using Floats = hn::CappedTag<float, Samples::kPadding>;
using FloatVector = hn::Vec<Floats>;
// Counts need doubles, since a float loses the fraction of a large one.
using Doubles = hn::CappedTag<double, 8>;
using DoubleVector = hn::Vec<Doubles>;
using NarrowFloats = hn::Rebind<float, Doubles>;

HWY_INLINE FloatVector floats(double value) { return splat(Floats(), value); }
HWY_INLINE DoubleVector doubles(double value) { return hn::Set(Doubles(), value); }
HWY_INLINE DoubleVector fractionOf(DoubleVector value) { return value - hn::Floor(value); }
HWY_INLINE FloatVector floatsAt(const float* from) { return hn::LoadU(Floats(), from); }
HWY_INLINE DoubleVector doublesAt(const double* from) { return hn::LoadU(Doubles(), from); }
HWY_INLINE DoubleVector doublesAt(const float* from) {
  return hn::PromoteTo(Doubles(), hn::LoadU(NarrowFloats(), from));
}
HWY_INLINE void put(FloatVector value, float* to) { hn::StoreU(value, Floats(), to); }
HWY_INLINE void put(DoubleVector value, double* to) { hn::StoreU(value, Doubles(), to); }
HWY_INLINE void putNarrowed(DoubleVector value, float* to) {
  hn::StoreU(hn::DemoteTo(NarrowFloats(), value), NarrowFloats(), to);
}

// Entries are copied side by side first, and read as vectors after. That beats the gathers of most
// processors.

/// Replaces each of up to kChunk values with the curve's.
HWY_INLINE void applyCellCurve(const CellCurve& curve, std::span<double> values) {
  const hn::RebindToSigned<Doubles> integers;
  HWY_ALIGN int64_t cells[kChunk];
  HWY_ALIGN double pieces[2 * kChunk];
  for (size_t i = 0; i < values.size(); i += hn::Lanes(Doubles())) {
    const DoubleVector u =
        hn::MulAdd(doublesAt(&values[i]) - doubles(curve.origin), doubles(curve.scale), doubles(1));
    const DoubleVector held =
        hn::Min(hn::IfThenElse(u > doubles(1), u, doubles(1)), doubles(curve.lastStart()));
    const auto leading =
        hn::ShiftRight<CellCurve::kCellShift>(hn::BitCast(hn::RebindToUnsigned<Doubles>(), held));
    hn::Store(hn::BitCast(integers, leading) - hn::Set(integers, CellCurve::kFirstCell), integers, cells + i);
    put(u, &values[i]);
  }
  const auto* table = curve.cells.data();
#pragma GCC unroll 8
  for (size_t i = 0; i < values.size(); ++i) std::memcpy(pieces + 2 * i, table + cells[i], sizeof *table);
  for (size_t i = 0; i < values.size(); i += hn::Lanes(Doubles())) {
    DoubleVector intercept, slope;
    hn::LoadInterleaved2(Doubles(), pieces + 2 * i, intercept, slope);
    put(hn::MulAdd(slope, doublesAt(&values[i]), intercept), &values[i]);
  }
}

/// The table's colours at up to kChunk places, straight between its entries.
HWY_INLINE void lookUp(const ColorTable& table, std::span<const float> places, ChunkColors& colors) {
  const hn::RebindToSigned<Floats> integers;
  HWY_ALIGN int32_t indices[kChunk];
  HWY_ALIGN float shares[kChunk], found[4 * kChunk];
  for (size_t i = 0; i < places.size(); i += hn::Lanes(Floats())) {
    const FloatVector given = floatsAt(&places[i]);  // NaN counts as 0
    const FloatVector place =
        hn::Min(hn::IfThenElseZero(given > floats(0), given), floats(static_cast<double>(table.length())));
    hn::Store(hn::ConvertTo(integers, place), integers, indices + i);
    put(place - hn::Floor(place), shares + i);
  }
  const hn::CappedTag<float, 4> entry;
  const ColorTable::Entry* entries = table.entries();
#pragma GCC unroll 4
  for (size_t i = 0; i < places.size(); ++i) {
    for (size_t part = 0; part < 4; part += hn::Lanes(entry)) {
      const auto before = hn::LoadU(entry, &entries[indices[i]][part]),
                 after = hn::LoadU(entry, &entries[indices[i] + 1][part]);
      hn::Store(hn::MulAdd(after - before, hn::Set(entry, shares[i]), before), entry, found + 4 * i + part);
    }
  }
  for (size_t i = 0; i < places.size(); i += hn::Lanes(Floats())) {
    FloatVector r, g, b, unused;
    hn::LoadInterleaved4(Floats(), found + 4 * i, r, g, b, unused);
    put(r, &colors.r[i]);
    put(g, &colors.g[i]);
    put(b, &colors.b[i]);
  }
}

}  // namespace mandelreel::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
