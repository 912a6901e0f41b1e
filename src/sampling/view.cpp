#include "sampling/view.h"

#include "escape/wide_matrix.h"

namespace mandelreel {

NumberType numberTypeOf(const PlaneSpec& plane, Size size) {
  return chooseNumberType(plane.formula, plane.center.toWide().magnitude().toDouble(), plane.radius,
                          View(plane, size).spacing / plane.stretch.strength());
}

Anchor anchorAt(const Timeline& timeline, const PlaneSpec& plane, double time) {
  // An approximation's error, in pixels, grows with the distance from the reference.
  constexpr double kFarthestRadii = 16;
  // A changing formula needs a new orbit for every frame, and no deeper than that frame.
  const double frame = timeline.timeOf(1);
  if (!timeline.formulaIsSteady(time, time + frame) && !timeline.formulaIsSteady(time - frame, time)) {
    return {plane.center, plane.radius / plane.stretch.strength()};
  }
  // A stretched view is thinner than its radius says. In long strides, so that frames still share an orbit.
  constexpr int64_t kStride = 24, kCoveredByGuardBits = 4;
  const Wide thinning(
      1, -kStride * static_cast<int64_t>(
                        std::ceil((std::log2(plane.stretch.strength()) - kCoveredByGuardBits) / kStride)));
  const WideMatrix toScreen{plane.orientation().matrix().inverse(), 0};
  for (const Landmark& landmark : timeline.landmarksNear(time)) {
    const bool near =
        toScreen((plane.center - landmark.center).toWide()).magnitude() <= plane.radius * kFarthestRadii;
    if (near && landmark.radius <= plane.radius * 2) return {landmark.center, landmark.radius * thinning};
  }
  const auto places =
      static_cast<int64_t>(std::ceil(-(plane.radius * (kFarthestRadii / plane.stretch.strength())).log10()));
  return {plane.center.rounded(places),
          Wide::fromLog2(static_cast<double>(-places) * std::log2(10)) / kFarthestRadii};
}

}  // namespace mandelreel
