// Menger's sponge, by folding. With s the scale, each level mirrors the point into x ≥ y ≥ z ≥ 0, where only
// a corner cube and an edge cube are left, mirrors the one onto the other, and makes that the new unit cube:
//
//     (x, y, z) → twist · (s·x − (s − 1), s·y − (s − 1), h − |s·z − h|)          h = (s − 1) / 2
//
// After n levels the estimate is the distance to the unit cube over sⁿ. Mirrors and turns stretch nothing, so
// it never exceeds the true distance.
#include <algorithm>
#include <array>
#include <cmath>
#include <numbers>

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "solid/shapes/menger.cpp"
#include <hwy/foreach_target.h>
#include <hwy/highway.h>

#include "solid/field-inl.h"

HWY_BEFORE_NAMESPACE();
namespace mandelreel::solid::HWY_NAMESPACE {
namespace {

/// About x, then y, then z.
Vec3 twisted(Vec3 vector, Vec3 degrees) {
  const Vec3 angle = degrees * (std::numbers::pi / 180);
  return turnedBy(turnedBy(turnedBy(vector, {1, 0, 0}, angle.x), {0, 1, 0}, angle.y), {0, 0, 1}, angle.z);
}

class Menger : public DistanceField {
 protected:
  Menger(const SolidSettings& settings, double closeness)
      : scale_(settings.scale),
        twists_(settings.twist != Vec3{}),
        axes_{twisted({1, 0, 0}, settings.twist), twisted({0, 1, 0}, settings.twist),
              twisted({0, 0, 1}, settings.twist)} {
    insideOut = settings.insideOut;
    symmetric = true;
    secondsPerStep = 0.4e-9;
    // Every small cube's ball lies in its parent's, however it is turned.
    boundingRadius = extent = startingExtent = std::numbers::sqrt3;

    // A level gains log₂ s bits of detail. Holes much under a pixel would only darken the faces and glitter.
    // Past 50 bits doubles see nothing new, and squares overflow a float soon after.
    constexpr double kLeastBitsPerLevel = 0.3, kMostBits = 50;
    const double bitsPerLevel = std::max(std::log2(scale_), kLeastBitsPerLevel);
    const double bits = insideOut || settings.style == SolidStyle::Volume ? 4.75 : 7.92 + closeness;
    iterations = settings.iterations ? *settings.iterations : std::max(bits / bitsPerLevel, 1.0);
    const double levels = std::min(iterations, kMostBits / bitsPerLevel);
    levels_ = static_cast<int>(std::ceil(levels));
    lastLevelShare_ = levels - levels_ + 1;

    // How far the turns move a face, summed over the levels, and the gap that opens between cubes above
    // scale 3.
    const double chord = std::sqrt(std::max(0.0, 3 - axes_[0].x - axes_[1].y - axes_[2].z));
    slack_ = std::numbers::sqrt3 * chord / (scale_ - 1) + std::max(0.0, 1 - 3 / scale_);

    // The middle is a hole, so the hollow's camera stands in the smallest cube of a corner, and moves on to
    // that cube's own corner as the last level fades in.
    const auto inCorner = [&](Vec3 point) {
      return (Vec3{1, 1, 1} * (scale_ - 1) + axes_[0] * point.x + axes_[1] * point.y + axes_[2] * point.z) *
             (1 / scale_);
    };
    heart = inCorner({}) * lastLevelShare_;
    for (int level = 0; level < levels_; ++level) heart = inCorner(heart);

    // Fitted by eye.
    innerTrap = 0.2;
    outerTrap = insideOut && settings.style == SolidStyle::Surface ? 0.9 : 0.65;
    lampReach = 0.6;
    openGain = insideOut ? 0.4 : 0.7;
    shadowScale = insideOut ? 0.1 : 1;
    cloud = {.thickness = 0.004, .density = insideOut ? 0.025 : 0.04, .looseness = 0.2};
  }

  template <class T>
  HWY_INLINE Field<T> measure(const Points<T>& points, Effort& effort) const {
    const Pack<T> zero = all<T>(0);
    Descent<T> descent{points, max(abs(points.x), max(abs(points.y), abs(points.z))) - 1, zero};
    for (int level = 1; level < levels_; ++level) descend(descent);
    Field<T> before{zero, zero};
    if (lastLevelShare_ < 1) before = fieldOf(descent);
    descend(descent);
    const Field<T> after = fieldOf(descent);
    effort.steps += static_cast<int64_t>(levels_ * Pack<T>::kSize);
    return {faded(before.clearance, after.clearance, lastLevelShare_) * (insideOut ? -1 : 1),
            faded(before.trap, after.trap, lastLevelShare_)};
  }

 private:
  /// Each level has this share of the last one's say in the colour.
  static constexpr double kTrapFade = 0.6;

  template <class T>
  struct Descent {
    Points<T> p;
    Pack<T> carved;  ///< the distance to the cube less its tunnels, which is exact within an untwisted sponge
    Pack<T> trap;
    double size = 1, weight = 1 - kTrapFade;
  };

  template <class T>
  HWY_INLINE void descend(Descent<T>& descent) const {
    const Points<T> a{abs(descent.p.x), abs(descent.p.y), abs(descent.p.z)};
    const Pack<T> high = max(a.x, a.y), low = min(a.x, a.y);
    const Points<T> sorted{max(high, a.z), max(low, min(high, a.z)), min(low, a.z)};
    const Pack<T> size = all<T>(descent.size);
    descent.carved = max(descent.carved, negMulAdd(sorted.y, size, size * (1 - 2 / scale_)));
    descent.trap = mulAdd(min(squaredLength(sorted), 3), all<T>(descent.weight / 3), descent.trap);

    const Pack<T> scale = all<T>(scale_), shift = all<T>(1 - scale_), half = all<T>((scale_ - 1) / 2);
    const Points<T> q{mulAdd(sorted.x, scale, shift), mulAdd(sorted.y, scale, shift),
                      half - abs(negMulAdd(sorted.z, scale, half))};
    const auto along = [&q](Vec3 axis) HWY_ATTR {
      return mulAdd(q.x, all<T>(axis.x), mulAdd(q.y, all<T>(axis.y), q.z * axis.z));
    };
    if (twists_)
      descent.p = {along(axes_[0]), along(axes_[1]), along(axes_[2])};
    else
      descent.p = q;
    descent.size /= scale_;
    descent.weight *= kTrapFade;
  }

  template <class T>
  HWY_INLINE Field<T> fieldOf(const Descent<T>& descent) const {
    const Pack<T> toCube = distanceToCube(descent.p, 1) * descent.size;
    // Where two small cubes touch, the distance to either is 0, which would wall the hollow into cells.
    const Pack<T> deep = descent.carved + slack_;
    return {choose(deep < 0, min(toCube, deep), toCube), descent.trap};
  }

  double scale_;
  bool twists_;
  std::array<Vec3, 3> axes_;  ///< of a small cube, in its parent's frame
  int levels_ = 0;
  double lastLevelShare_ = 1, slack_ = 0;
};

std::shared_ptr<const Shape> newMenger(const SolidSettings& settings, double closeness) {
  return std::make_shared<FieldOf<Menger>>(settings, closeness);
}

}  // namespace
}  // namespace mandelreel::solid::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace mandelreel::solid {

HWY_EXPORT(newMenger);

std::shared_ptr<const Shape> makeMenger(const SolidSettings& settings, double closeness) {
  return HWY_DYNAMIC_DISPATCH(newMenger)(settings, closeness);
}

}  // namespace mandelreel::solid
#endif
