// The blend modes of W3C Compositing and Blending Level 1, of a layer `a` over the backdrop `b`.
#include "color/layers/parts.h"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "color/layers/blends.cpp"
#include <hwy/foreach_target.h>
#include <hwy/highway.h>

#include "color/chunk-inl.h"

HWY_BEFORE_NAMESPACE();
namespace mandelreel::HWY_NAMESPACE {

namespace {

FloatVector normal(FloatVector /*b*/, FloatVector a) { return a; }
FloatVector multiply(FloatVector b, FloatVector a) { return b * a; }
FloatVector screen(FloatVector b, FloatVector a) { return hn::NegMulAdd(b, a, b + a); }
FloatVector overlay(FloatVector b, FloatVector a) {
  return hn::IfThenElse(b <= floats(0.5), (b + b) * a, screen(b + b - floats(1), a));
}
FloatVector hardLight(FloatVector b, FloatVector a) { return overlay(a, b); }
FloatVector softLight(FloatVector b, FloatVector a) {
  const FloatVector dim = hn::MulAdd(hn::MulSub(b, floats(16), floats(12)), b, floats(4)) * b;
  const FloatVector lifted = hn::IfThenElse(b <= floats(0.25), dim, hn::Sqrt(hn::Max(b, floats(0))));
  return hn::MulAdd(a + a - floats(1), hn::IfThenElse(a <= floats(0.5), hn::NegMulAdd(b, b, b), lifted - b),
                    b);
}
/// It may pass white, and HDR shows that.
FloatVector add(FloatVector b, FloatVector a) { return b + a; }

template <FloatVector (*kBlend)(FloatVector, FloatVector)>
HWY_FLATTEN void blend(std::span<float> below, const float* above, float opacity) {
  for (size_t i = 0; i < below.size(); i += hn::Lanes(Floats())) {
    const FloatVector b = floatsAt(&below[i]);
    put(hn::MulAdd(kBlend(b, floatsAt(above + i)) - b, floats(opacity), b), &below[i]);
  }
}

constexpr LayerBlend kBlends[] = {
    {"normal", blend<normal>},        {"multiply", blend<multiply>},    {"screen", blend<screen>},
    {"overlay", blend<overlay>},      {"soft_light", blend<softLight>}, {"add", blend<add>},
    {"hard_light", blend<hardLight>},
};

}  // namespace

std::span<const LayerBlend> blendsOfTarget() { return kBlends; }

}  // namespace mandelreel::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE

namespace mandelreel {

HWY_EXPORT(blendsOfTarget);
std::span<const LayerBlend> layerBlends() { return HWY_DYNAMIC_DISPATCH(blendsOfTarget)(); }

}  // namespace mandelreel
#endif
