// Tom Lowe's Mandelbox. From v = c = the point and r′ = 1, each step is
//
//     v → 2·clamp(v, −fold, fold) − v          m = clamp(|v|², min_radius², 1)
//     v → scale·v / m + c                      r′ → |scale|·r′ / m + 1
//
// Both folds keep angles, so r′ bounds the derivative's norm. The estimate |v| / r′ takes the set for a
// point; at the bailout B it so runs high by a share of at most (the set's radius) / B.
#include <algorithm>
#include <array>
#include <cmath>
#include <numbers>
#include <utility>

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "solid/shapes/mandelbox.cpp"
#include <hwy/foreach_target.h>
#include <hwy/highway.h>

#include "solid/field-inl.h"

HWY_BEFORE_NAMESPACE();
namespace mandelreel::solid::HWY_NAMESPACE {
namespace {

/// Half the side of a cube that holds the set: a coordinate past it grows at every second step. There is none
/// for scales from −1 to 1, and it is vast just above, so there the box is cut off at a size that joins both.
double halfSideOf(double scale, double fold) {
  constexpr double kLeastTrueScale = 1.25, kLeastFold = 0.05;
  const double held = std::max(scale, kLeastTrueScale);
  const double positive = (held + 1) / (held - 1);
  const double share = std::clamp((scale + 1) / (kLeastTrueScale + 1), 0.0, 1.0);
  return 2 * std::max(fold, kLeastFold) * std::pow(positive, share);
}

/// The median trap on the surface, measured at these scales, so that a sweep of the scale keeps its colours.
double medianTrapAt(double scale) {
  constexpr std::array<std::pair<double, double>, 8> kMedians{
      {{-3, 0.57}, {-2, 0.54}, {-1.2, 0.38}, {1.3, 0.62}, {2, 0.71}, {2.5, 0.74}, {3, 0.72}, {4, 0.67}}};
  const double held = std::clamp(scale, kMedians.front().first, kMedians.back().first);
  size_t i = 1;
  while (kMedians[i].first < held) ++i;
  const auto [low, high] = std::pair(kMedians[i - 1], kMedians[i]);
  return std::lerp(low.second, high.second, (held - low.first) / (high.first - low.first));
}

class Mandelbox : public DistanceField {
 protected:
  Mandelbox(const SolidSettings& settings, double closeness)
      : scale_(settings.scale),
        leastSquare_(settings.minRadius * settings.minRadius),
        fold_(settings.fold),
        halfSide_(halfSideOf(scale_, fold_)),
        walled_(settings.insideOut || settings.style == SolidStyle::Volume) {
    insideOut = settings.insideOut;
    symmetric = true;
    secondsPerStep = 0.5e-9;
    boundingRadius = extent = startingExtent = std::numbers::sqrt3 * halfSide_;
    magnitude = std::max(1.0, halfSide_ / 2);

    // A step gains log₂|scale| bits of detail at least. A surface takes enough to pass a 4K pixel; fog and
    // the hollow show their form best before it turns to dust.
    constexpr double kLeastBitsPerStep = 0.3, kMostSteps = 5000;
    const double bitsPerStep = std::max(std::log2(std::abs(scale_)), kLeastBitsPerStep);
    const double bits =
        walled_ ? 4 + (settings.style == SolidStyle::Surface ? closeness : 0) : 13 + closeness;
    iterations = settings.iterations ? *settings.iterations : 2 + bits / bitsPerStep;
    const double steps = std::min(iterations, kMostSteps);
    steps_ = static_cast<int>(std::ceil(steps));
    lastStepShare_ = steps - steps_ + 1;
    // 64 radii keep the seams between escape counts under 2% of the estimate.
    bailout_ = settings.bailout.value_or((walled_ ? 1.5 : 64) * std::max(boundingRadius, 2.0));
    escapeRadius_ = walled_ ? 16 * bailout_ : bailout_;

    // Fitted by eye.
    outerTrap = medianTrapAt(scale_) + (insideOut && settings.style == SolidStyle::Surface ? 0.22 : 0.11);
    innerTrap = outerTrap - 0.36;
    openGain = insideOut ? 0.15 : 0.3;
    shadowScale = insideOut ? 0.05 : 0.5;
    lampReach = 0.7 * halfSide_;
    cloud = {.thickness = 0.001 * extent,
             .density = insideOut ? std::clamp(0.033 + 0.009 * scale_, 0.015, 0.05) : 0.011,
             .looseness = 0.2};
  }

  template <class T>
  HWY_INLINE Field<T> measure(const Points<T>& c, Effort& effort) const {
    Orbit<T> orbit{c, squaredLength(c), all<T>(1), all<T>(1), all<T>(1)};
    Flags<T> bound = orbit.square < escapeRadius_ * escapeRadius_;
    int done = 0;
    for (; done < steps_ - 1 && any(bound); ++done) step(orbit, c, bound);
    Field<T> field = fieldOf(orbit);
    if (any(bound)) {
      step(orbit, c, bound);
      const Field<T> last = fieldOf(orbit);
      field = {faded(field.clearance, last.clearance, lastStepShare_),
               faded(field.trap, last.trap, lastStepShare_)};
    }
    effort.steps += static_cast<int64_t>((done + 1) * Pack<T>::kSize);
    return {max(field.clearance, distanceToCube(c, halfSide_)) * (insideOut ? -1 : 1), field.trap};
  }

 private:
  /// Each step has this share of the last one's say in the colour.
  static constexpr double kTrapFade = 0.85;

  template <class T>
  struct Orbit {
    Points<T> v;
    Pack<T> square, slope;  ///< |v|² and r′, held from where the orbit escaped
    Pack<T> trap;           ///< the mean of min(|v|² / 3, 1) after the box folds, with weights that fade
    Pack<T> least;          ///< the least of those
    T weight = 1 - kTrapFade;
  };

  /// Lanes that have escaped run on into infinities, which nothing reads.
  template <class T>
  HWY_INLINE void step(Orbit<T>& orbit, const Points<T>& c, Flags<T>& bound) const {
    const auto fold = [this](const Pack<T>& x) HWY_ATTR {
      const Pack<T> held = min(max(x, -fold_), fold_);
      return held + (held - x);
    };
    const Points<T> folded{fold(orbit.v.x), fold(orbit.v.y), fold(orbit.v.z)};
    const Pack<T> square = squaredLength(folded);
    const Pack<T> factor = all<T>(scale_) / min(max(square, leastSquare_), 1);
    orbit.v = {mulAdd(folded.x, factor, c.x), mulAdd(folded.y, factor, c.y), mulAdd(folded.z, factor, c.z)};
    const Pack<T> nearness = max(negMulAdd(square, all<T>(1.0 / 3), all<T>(1)), 0);
    orbit.trap = choose(bound, negMulAdd(nearness, all<T>(orbit.weight), orbit.trap), orbit.trap);
    orbit.least = choose(bound, min(orbit.least, all<T>(1) - nearness), orbit.least);
    orbit.weight *= T(kTrapFade);
    orbit.slope = choose(bound, mulAdd(orbit.slope, abs(factor), all<T>(1)), orbit.slope);
    orbit.square = choose(bound, squaredLength(orbit.v), orbit.square);
    bound = bound & (orbit.square < escapeRadius_ * escapeRadius_);
  }

  template <class T>
  HWY_INLINE Field<T> fieldOf(const Orbit<T>& orbit) const {
    const Pack<T> radius = sqrt(orbit.square);
    // The mean tells large parts apart, and the least draws patterns at every scale.
    const Pack<T> trap = mulAdd(sqrt(orbit.least), all<T>(0.3), orbit.trap * 0.7);
    // The estimate is never negative, so a point counts as solid once it falls under what doubles resolve.
    constexpr double kResolution = 1e-15;
    if (!walled_) return {radius / orbit.slope - kResolution, trap};
    // Measured from the bailout it passes through zero. Within, r′ says little of the way out (at the origin
    // it is vast), so it is held where a step is a hundredth of the box.
    const Pack<T> excess = radius - bailout_;
    const Pack<T> steepest = choose(excess < 0, all<T>(100 * bailout_ / halfSide_), all<T>(1e30));
    return {excess / min(orbit.slope, steepest), trap};
  }

  double scale_, leastSquare_, fold_, halfSide_;
  bool walled_;  ///< whether the style needs a wall with two sides
  int steps_ = 0;
  double lastStepShare_ = 1, bailout_ = 0, escapeRadius_ = 0;
};

std::shared_ptr<const Shape> newMandelbox(const SolidSettings& settings, double closeness) {
  return std::make_shared<FieldOf<Mandelbox>>(settings, closeness);
}

}  // namespace
}  // namespace mandelreel::solid::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace mandelreel::solid {

HWY_EXPORT(newMandelbox);

std::shared_ptr<const Shape> makeMandelbox(const SolidSettings& settings, double closeness) {
  return HWY_DYNAMIC_DISPATCH(newMandelbox)(settings, closeness);
}

}  // namespace mandelreel::solid
#endif
