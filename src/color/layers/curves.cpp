#include "color/layers/parts.h"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "color/layers/curves.cpp"
#include <hwy/foreach_target.h>
#include <hwy/highway.h>

#include "color/chunk-inl.h"

HWY_BEFORE_NAMESPACE();
namespace mandelreel::HWY_NAMESPACE {

namespace {

// Every source is 0 or more. Its 0 is taken as this, so that no curve gives an infinity.
constexpr double kLeast = 1e-30;

DoubleVector squareRoot(DoubleVector v) { return hn::Sqrt(v); }
DoubleVector cubeRoot(DoubleVector v) { return hn::Exp(Doubles(), hn::Log(Doubles(), v) * doubles(1.0 / 3)); }
DoubleVector logarithm(DoubleVector v) { return hn::Log(Doubles(), v + doubles(1)); }
DoubleVector inverse(DoubleVector v) { return doubles(1) / v; }

template <DoubleVector (*kCurve)(DoubleVector)>
HWY_FLATTEN void curve(std::span<double> values, const CellCurve* /*fitted*/) {
  for (size_t i = 0; i < values.size(); i += hn::Lanes(Doubles()))
    put(kCurve(hn::Max(doublesAt(&values[i]), doubles(kLeast))), &values[i]);
}

void unchanged(std::span<double> /*values*/, const CellCurve* /*fitted*/) {}
void alongTable(std::span<double> values, const CellCurve* fitted) { applyCellCurve(*fitted, values); }
void ranked(std::span<double> values, const CellCurve* fitted) {
  applyCellCurve(*fitted, values);
  for (size_t i = 0; i < values.size(); i += hn::Lanes(Doubles()))
    put(hn::Clamp(doublesAt(&values[i]), doubles(0), doubles(1)), &values[i]);
}

constexpr LayerCurve kCurves[] = {
    {"linear", unchanged},
    {"sqrt", curve<squareRoot>},
    {"cbrt", curve<cubeRoot>},
    {"log", curve<logarithm>},
    {"inverse", curve<inverse>},
    {"auto", alongTable, LayerCurve::Movie},
    {"equalized", ranked, LayerCurve::View},
};

}  // namespace

std::span<const LayerCurve> curvesOfTarget() { return kCurves; }

}  // namespace mandelreel::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE

namespace mandelreel {

HWY_EXPORT(curvesOfTarget);
std::span<const LayerCurve> layerCurves() { return HWY_DYNAMIC_DISPATCH(curvesOfTarget)(); }

}  // namespace mandelreel
#endif
