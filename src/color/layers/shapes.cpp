#include "color/layers/parts.h"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "color/layers/shapes.cpp"
#include <hwy/foreach_target.h>
#include <hwy/highway.h>

#include "color/chunk-inl.h"

HWY_BEFORE_NAMESPACE();
namespace mandelreel::HWY_NAMESPACE {

namespace {

FloatVector itself(FloatVector u) { return u; }
FloatVector triangle(FloatVector u) { return floats(1) - hn::Abs(u + u - floats(1)); }
FloatVector sine(FloatVector u) {
  return hn::NegMulAdd(hn::Cos(Floats(), u * floats(2 * std::numbers::pi)), floats(0.5), floats(0.5));
}
FloatVector square(FloatVector u) { return hn::IfThenElseZero(u >= floats(0.5), floats(1)); }
FloatVector tube(FloatVector u) { return hn::Sqrt(hn::Max(floats(4) * u * (floats(1) - u), floats(0))); }

template <FloatVector (*kShape)(FloatVector)>
HWY_FLATTEN void shape(std::span<float> values) {
  for (size_t i = 0; i < values.size(); i += hn::Lanes(Floats()))
    put(kShape(floatsAt(&values[i])), &values[i]);
}

constexpr LayerShape kShapes[] = {
    {.name = "saw", .apply = shape<itself>, .goesRound = true},
    {"triangle", shape<triangle>},
    {"sine", shape<sine>},
    {"square", shape<square>},
    {"tube", shape<tube>},
    {.name = "clamp", .apply = shape<itself>, .holds = true},
};

}  // namespace

std::span<const LayerShape> shapesOfTarget() { return kShapes; }

}  // namespace mandelreel::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE

namespace mandelreel {

HWY_EXPORT(shapesOfTarget);
std::span<const LayerShape> layerShapes() { return HWY_DYNAMIC_DISPATCH(shapesOfTarget)(); }

}  // namespace mandelreel
#endif
