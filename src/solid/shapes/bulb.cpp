// White and Nylander's bulb: v → rⁿ·(sin nθ cos nφ, sin nθ sin nφ, cos nθ) + c, with r′ → n·rⁿ⁻¹·r′ + 1. The
// estimate ½·r·ln r / r′ is a true bound only for complex numbers; here it is good in practice.
#include <algorithm>
#include <bit>
#include <cmath>
#include <type_traits>

#include "formula/formula.h"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "solid/shapes/bulb.cpp"
#include <hwy/foreach_target.h>
#include <hwy/highway.h>

#include "solid/field-inl.h"

HWY_BEFORE_NAMESPACE();
namespace mandelreel::solid::HWY_NAMESPACE {
namespace {

constexpr double kLargestRadius = 16;
constexpr double kMostSteps = 5000;
constexpr size_t kWatchedCuts = 6;

/// Past this radius the constant changes the next step by under half a per cent, so distance estimates have
/// no seams; and one more step still fits a float when squared.
double naturalEscapeRadius(double power, double constant) {
  return std::pow(256 * std::max(1.0, constant), 1 / power);
}

/// Low powers escape slowly. The cloudy style and the hollow show their form best before detail turns to
/// dust.
double autoIterations(const SolidSettings& settings, double closeness) {
  const double slowness = 1 / std::max(std::log2(settings.power), 0.15);
  if (settings.style == SolidStyle::Volume) return 3 + 6.5 * slowness;
  if (settings.insideOut) return 2.5 + 9 * slowness + closeness;
  // Under power 2.5, further steps mostly shave the shape into slivers along the formula's cut, and those
  // sparkle.
  return std::max(std::min(6 + 16 * slowness, 18.0), 8 + 4.5 * slowness) + 1.5 * closeness;
}

template <class Escapes>
double firstRadiusThat(const Escapes& escapes, double largest) {
  double low = 0;
  double high = largest;
  for (int i = 0; i < 30; ++i) (escapes((low + high) / 2) ? high : low) = (low + high) / 2;
  return high;
}

template <class T>
struct Powered {
  Points<T> v;
  Pack<T> stretch;  ///< rⁿ⁻¹
};

template <class T>
HWY_INLINE Complex<T> times(const Complex<T>& a, const Complex<T>& b) {
  return {negMulAdd(a.im, b.im, a.re * b.re), mulAdd(a.re, b.im, a.im * b.re)};
}

template <class T>
HWY_INLINE Complex<T> squared(const Complex<T>& a) {
  return {negMulAdd(a.im, a.im, a.re * a.re), (a.re + a.re) * a.im};
}

/// `rho` is the distance from the axis, and `r` from the origin.
template <class Whole>
struct WholePower {
  Whole n;  ///< an int, or a constant that lets the loop unroll

  template <class T>
  HWY_INLINE Powered<T> operator()(const Points<T>& v, const Pack<T>& rho, const Pack<T>& r) const {
    const Pack<T> inverse = all<T>(1) / rho;
    const Complex<T> polar{v.z, rho};
    const Complex<T> around{v.x * inverse, v.y * inverse};
    Complex<T> p = polar;
    Complex<T> q = around;
    Pack<T> stretch = all<T>(1);
#pragma GCC unroll 3
    for (unsigned bit = std::bit_floor(static_cast<unsigned>(n)) / 2; bit != 0; bit /= 2) {
      p = squared(p);
      q = squared(q);
      stretch = stretch * stretch * r;
      if ((n & bit) == 0) continue;
      p = times(p, polar);
      q = times(q, around);
      stretch = stretch * r;
    }
    return {{p.im * q.re, p.im * q.im, p.re}, stretch};
  }
};

template <class T, Fit F>
struct RealPower {
  T n;

  HWY_INLINE Powered<T> operator()(const Points<T>& v, const Pack<T>& rho, const Pack<T>& r) const {
    // Neighbouring lines do not depend on each other, so the processor overlaps them.
    const Pack<T> logRadius = log2<F>(r);
    const Pack<T> theta = angleOf<F>(v.z, rho, r);
    const Pack<T> phi = angleOf<F>(v.x, v.y, rho);
    Pack<T> stretch = exp2<F>(logRadius * (n - 1));  // GCC copies a const pack in slow pieces
    const Complex<T> p = unitAt<F>(theta * n);
    const Complex<T> q = unitAt<F>(phi * n);
    const Pack<T> radius = stretch * r;
    const Pack<T> ring = radius * p.im;
    return {{ring * q.re, ring * q.im, radius * p.re}, stretch};
  }
};

/// An orbit where it left the escape radius, or where the iterations ran out.
template <class T>
struct OrbitEnd {
  Pack<T> first, least;                            ///< radii
  Pack<T> greatest, steepest;                      ///< the largest radius and derivative so far
  Pack<T> slope;                                   ///< the last derivative
  Pack<T> limit;                                   ///< Shape::limits there
  Pack<T> earlierLeast, earlierSteepest;           ///< without the last step that the iterations allow
  Pack<T> pole = all<T>(1), toCut = all<T>(1e30);  ///< of a torn bulb: the least cos θ, and Field::horizon

  HWY_INLINE void keepEarlier() {
    earlierLeast = least;
    earlierSteepest = steepest;
  }
};

class Bulb : public DistanceField {
 protected:
  Bulb(const SolidSettings& settings, double closeness);

  template <class T>
  Field<T> measure(const Points<T>& points, Effort& effort) const;

 private:
  template <bool Torn, class T, class Power>
  OrbitEnd<T> follow(const Points<T>& start, Power power, Effort& effort) const;
  template <class T>
  OrbitEnd<T> orbitOf(const Points<T>& points, Effort& effort) const;
  bool radiusEscapes(double radius, double constant) const;
  double mandelbulbExtent() const;
  void fitLook();

  bool julia_, foggy_;
  /// Under power 2, how wide the formula tears the −z axis open: |sin nπ|. It is 0 wherever the marcher need
  /// not mind the tears.
  double tear_ = 0;
  double power_;
  int wholePower_;  ///< the power, if multiplication reaches it faster than trigonometry; else 0
  Vec3 c_;
  /// An orbit is followed until it passes this radius, beyond which its course is known.
  double escapeRadius_ = 0;
  /// A point is outside if ln r exceeds `limits_[k]` after k applications of the power. The limits grow by
  /// the power at each step, so they all describe one smooth surface, even for a fractional number of steps.
  std::vector<double> limits_;
  double lastStepShare_ = 1;  ///< the fractional part of that number, in (0, 1]
  double coreRadius_ = 0;     ///< everything nearer to the origin is in the set
};

Bulb::Bulb(const SolidSettings& settings, double closeness)
    : julia_(settings.fractal == "juliabulb"),
      foggy_(settings.style == SolidStyle::Volume),
      power_(settings.power),
      wholePower_(power_ == std::floor(power_) && power_ <= 32 ? static_cast<int>(power_) : 0),
      c_(settings.c) {
  insideOut = settings.insideOut;
  iterations = settings.iterations ? *settings.iterations : autoIterations(settings, closeness);
  if (!foggy_ && !insideOut && power_ < 2) tear_ = std::abs(std::sin(power_ * std::numbers::pi));
  hasCuts = wholePower_ == 0 && power_ < 3;  // above that, their faces are specks
  symmetric = !julia_ || c_.y == 0;
  secondsPerStep = wholePower_ != 0 ? 1.3e-9 : 1.6e-9;

  const double natural = naturalEscapeRadius(power_, julia_ ? length(c_) : 1);
  const double certain = std::min(certainEscapeRadius(power_), kLargestRadius);
  const double bailout = std::max(settings.bailout.value_or(std::max(natural, certain)), 1 + 0.1 / power_);
  escapeRadius_ = std::min(bailout, std::max(natural, certain));

  // A Mandelbulb's first step only leads from 0 to the point. A bailout beyond the escape radius is the same
  // as fewer steps.
  const double logRadius = std::log(escapeRadius_);
  const double steps = std::min(iterations - (julia_ ? 0 : 1), kMostSteps) -
                       std::log(std::log(bailout) / logRadius) / std::log(power_);
  for (int k = 0; k <= std::max(0.0, std::ceil(steps)); ++k)
    limits_.push_back(logRadius * std::pow(power_, k - steps));
  lastStepShare_ = steps - std::ceil(steps) + 1;

  const double constant = length(c_);
  boundingRadius = firstRadiusThat([&](double r) { return radiusEscapes(r, julia_ ? -constant : -r); },
                                   std::max(kLargestRadius, 2 * constant));
  if (!julia_) coreRadius_ = (power_ - 1) * std::pow(power_, -power_ / (power_ - 1));
  extent = julia_ ? boundingRadius : mandelbulbExtent();
  startingExtent = std::min(certain, 2.0);
  fitLook();
}

/// Whether r → rⁿ + constant leaves the shape, from `radius`.
bool Bulb::radiusEscapes(double radius, double constant) const {
  for (const double limit : limits_) {
    if (radius > escapeRadius_) return std::log(radius) > limit;
    radius = std::pow(std::max(radius, 0.0), power_) + constant;
  }
  return false;
}

/// The Mandelbulb is widest at power 2, with its needle at −2. Above that it reaches the radius of certain
/// escape; below, it shrinks about linearly, while too few iterations swell it.
double Bulb::mandelbulbExtent() const {
  const double cusp = firstRadiusThat([&](double r) { return radiusEscapes(r, r); }, kLargestRadius);
  const double lowPowers = 0.15 + 1.9 * (power_ - 1) + 1.8 * std::max(0.0, cusp - coreRadius_);
  return 1.02 * std::pow(std::pow(lowPowers, -8) + std::pow(boundingRadius, -8), -1.0 / 8);
}

/// Fitted by eye, so that a sweep of the power keeps its colours and its shade.
void Bulb::fitLook() {
  outerTrap = (1 + 1 / (power_ + 1)) * (1 - (julia_ ? 0.6 : 0.9) * std::exp(-0.9 * (power_ - 1)));
  innerTrap = outerTrap * std::pow(1 - 1 / power_, julia_ ? 2.6 : 4);
  openGain = insideOut ? 0.12 * innerTrap + 1e-4 : 0.28 + 0.3 * innerTrap;
  shadowScale = insideOut ? 0.03 * innerTrap + 1e-4 : 1;
  lampReach = outerTrap;

  cloud.thickness = (insideOut ? 0.001 : 0.002) * extent;
  // Distance estimates run low at low powers, which thickens the layer.
  cloud.density = (insideOut ? 0.05 : 0.03) * std::clamp(std::log2(power_) / 3, 0.05, 1.0);
  cloud.stride = std::clamp(2.2 / std::log2(power_), cloud.stride, 1.8);
  if (insideOut) cloud.boldness = std::clamp(6 - 1.3 * power_, 0.0, 3.0);
}

template <bool Torn, class T, class Power>
HWY_INLINE OrbitEnd<T> Bulb::follow(const Points<T>& start, Power power, Effort& effort) const {
  const Points<T> c = julia_ ? Points<T>{all<T>(c_.x), all<T>(c_.y), all<T>(c_.z)} : start;
  // A Juliabulb's derivative vanishes wherever the orbit meets the origin; a little extra keeps steps finite.
  const Pack<T> gain = all<T>(julia_ ? 0.1 : 1);
  const Pack<T> offAxis = all<T>(1e-36);
  const auto n = static_cast<T>(power_), escapeRadius = static_cast<T>(escapeRadius_);
  const size_t count = limits_.size();

  Points<T> v = start;
  Pack<T> rho2 = mulAdd(v.x, v.x, mulAdd(v.y, v.y, offAxis));
  Pack<T> r = sqrt(mulAdd(v.z, v.z, rho2));
  OrbitEnd<T> end{r, r, r, all<T>(1), all<T>(1), all<T>(limits_[0]), r, all<T>(1)};
  // Lanes that have escaped run on into infinities, which nothing reads.
  Flags<T> bound = r < escapeRadius;
  size_t k = 1;
  for (; k < count && any(bound); ++k) {
    if constexpr (Torn) {
      // Past radius 1 the pole matters less and less, as the orbit is leaving.
      end.pole = choose(bound, min(end.pole, mulAdd(max(r - 1, 0), all<T>(0.25), v.z / r)), end.pole);
      // φ wraps round at y = 0, x < 0. A mirror there mends the first cut, and later ones are too fine to
      // see.
      if (k <= kWatchedCuts && (k > 1 || !symmetric))
        end.toCut = choose(bound & (v.x < 0) & (r < 2), min(end.toCut, abs(v.y) / end.slope), end.toCut);
    }
    const Powered<T> next = power(v, sqrt(rho2), r);
    v = {next.v.x + c.x, next.v.y + c.y, next.v.z + c.z};
    rho2 = mulAdd(v.x, v.x, mulAdd(v.y, v.y, offAxis));
    r = sqrt(mulAdd(v.z, v.z, rho2));
    end.slope = choose(bound, mulAdd(next.stretch * n, end.slope, gain), end.slope);
    end.steepest = max(end.steepest, end.slope);
    end.greatest = choose(bound, max(end.greatest, r), end.greatest);
    end.least = choose(bound, min(end.least, r), end.least);
    end.limit = choose(bound, all<T>(limits_[k]), end.limit);
    bound = bound & (r < escapeRadius);
    if (k + 2 == count) end.keepEarlier();
  }
  if (k < count) end.keepEarlier();
  effort.steps += static_cast<int64_t>(k * Pack<T>::kSize);
  return end;
}

/// By the fastest form of the power that serves.
template <class T>
HWY_INLINE OrbitEnd<T> Bulb::orbitOf(const Points<T>& points, Effort& effort) const {
  const auto power = static_cast<T>(power_);
  if (wholePower_ == 8) return follow<false>(points, WholePower<std::integral_constant<int, 8>>{}, effort);
  if (wholePower_ != 0) return follow<false>(points, WholePower<int>{wholePower_}, effort);
  if (tear_ > 0) return follow<true>(points, RealPower<T, Fit::Full>{power}, effort);
  if (foggy_) return follow<false>(points, RealPower<T, Fit::Rough>{power}, effort);
  return follow<false>(points, RealPower<T, Fit::Full>{power}, effort);
}

template <class T>
HWY_INLINE Field<T> Bulb::measure(const Points<T>& points, Effort& effort) const {
  const OrbitEnd<T> end = orbitOf(points, effort);

  // ½·r·ln r / r′, measured from the limit so that it passes smoothly through zero at the surface.
  const Pack<T> r = max(end.greatest, 1);
  const Pack<T> excess = (log2(r) * std::numbers::ln2 - end.limit) * r * 0.5;
  const Flags<T> escaped = excess > 0;
  const Pack<T> estimate = excess / min(choose(escaped, end.slope, end.steepest), 1e30);
  // Far away it overshoots.
  Pack<T> outside = min(estimate, mulAdd(end.first, all<T>(0.3), all<T>(0.1)));
  // Near the −z axis a step stretches by tear / sin θ more than r′ knows, which draws matter into sheets that
  // rays hit only by chance. Up to fourfold, the estimate allows for it; more would grow spikes along the
  // axis.
  if (tear_ > 0) outside = outside * min(max(sqrt(max(end.pole + 1, 0) * 2) * (1.2 / tear_), 0.25), 1);
  // Within the set it is no bound at all. There an orbit's sensitivity warns of the wall, and the core is
  // safe.
  const Pack<T> room = all<T>(-0.12 * (julia_ ? 0.5 : coreRadius_));
  const Pack<T> cautious =
      faded(room / min(end.earlierSteepest, 1e30), room / min(end.steepest, 1e30), lastStepShare_);
  const Pack<T> inside = min(max(estimate, cautious), end.first - coreRadius_);
  return {choose(escaped, outside, inside) * (insideOut ? -1 : 1),
          faded(end.earlierLeast, end.least, lastStepShare_), end.toCut};
}

std::shared_ptr<const Shape> newBulb(const SolidSettings& settings, double closeness) {
  return std::make_shared<FieldOf<Bulb>>(settings, closeness);
}

}  // namespace
}  // namespace mandelreel::solid::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace mandelreel::solid {

HWY_EXPORT(newBulb);

std::shared_ptr<const Shape> makeBulb(const SolidSettings& settings, double closeness) {
  return HWY_DYNAMIC_DISPATCH(newBulb)(settings, closeness);
}

}  // namespace mandelreel::solid
#endif
