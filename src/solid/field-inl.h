// The bulb's recurrence, and the distance estimates that come from it.
#if defined(MANDELREEL_SOLID_FIELD_INL_H) == defined(HWY_TARGET_TOGGLE)
#ifdef MANDELREEL_SOLID_FIELD_INL_H
#undef MANDELREEL_SOLID_FIELD_INL_H
#else
#define MANDELREEL_SOLID_FIELD_INL_H
#endif

#include <bit>

#include "solid/kernels.h"
#include "solid/pack_math-inl.h"

HWY_BEFORE_NAMESPACE();
namespace mandelreel::solid::HWY_NAMESPACE {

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
struct WholePower {
  int n;

  template <class T>
  HWY_INLINE Powered<T> operator()(const Points<T>& v, const Pack<T>& rho, const Pack<T>& r) const {
    const Pack<T> inverse = all<T>(1) / rho;
    const Complex<T> polar{v.z, rho};
    const Complex<T> around{v.x * inverse, v.y * inverse};
    Complex<T> p = polar;
    Complex<T> q = around;
    Pack<T> stretch = all<T>(1);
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

struct RealPower {
  double n;

  template <class T>
  HWY_INLINE Powered<T> operator()(const Points<T>& v, const Pack<T>& rho, const Pack<T>& r) const {
    // Neighbouring lines do not depend on each other, so the processor overlaps them.
    const Pack<T> logRadius = log2(r);
    const Pack<T> theta = angleOf(v.z, rho, r);
    const Pack<T> phi = angleOf(v.x, v.y, rho);
    Pack<T> stretch = exp2(logRadius * (n - 1));  // GCC copies a const pack in slow pieces
    const Complex<T> p = unitAt(theta * n);
    const Complex<T> q = unitAt(phi * n);
    const Pack<T> radius = stretch * r;
    const Pack<T> ring = radius * p.im;
    return {{ring * q.re, ring * q.im, radius * p.re}, stretch};
  }
};

template <class T>
struct Field {
  Pack<T> clearance, trap;  ///< as in FieldSample
};

/// An orbit where it left the escape radius, or where the iterations ran out.
template <class T>
struct OrbitEnd {
  Pack<T> first, least;                   ///< radii
  Pack<T> greatest, steepest;             ///< the largest radius and derivative so far
  Pack<T> slope;                          ///< the last derivative
  Pack<T> limit;                          ///< Shape::limits there
  Pack<T> earlierLeast, earlierSteepest;  ///< without the last step that the iterations allow
};

template <class T, class Power>
HWY_INLINE OrbitEnd<T> follow(Kernels& kernels, const Points<T>& start, Power power) {
  const Shape& shape = kernels.shape;
  const Points<T> c =
      shape.julia ? Points<T>{all<T>(shape.c.x), all<T>(shape.c.y), all<T>(shape.c.z)} : start;
  // A Juliabulb's derivative vanishes wherever the orbit meets the origin; a little extra keeps steps finite.
  const Pack<T> gain = all<T>(shape.julia ? 0.1 : 1);
  const Pack<T> offAxis = all<T>(1e-36);

  Points<T> v = start;
  Pack<T> rho2 = mulAdd(v.x, v.x, mulAdd(v.y, v.y, offAxis));
  Pack<T> r = sqrt(mulAdd(v.z, v.z, rho2));
  OrbitEnd<T> end{r, r, r, all<T>(1), all<T>(1), all<T>(shape.limits[0]), r, all<T>(1)};
  // Lanes that have escaped run on into infinities, which nothing reads.
  Flags<T> bound = r < shape.escapeRadius;
  size_t k = 1;
  for (; k < shape.limits.size() && any(bound); ++k) {
    const Powered<T> next = power(v, sqrt(rho2), r);
    v = {next.v.x + c.x, next.v.y + c.y, next.v.z + c.z};
    rho2 = mulAdd(v.x, v.x, mulAdd(v.y, v.y, offAxis));
    r = sqrt(mulAdd(v.z, v.z, rho2));
    end.slope = choose(bound, mulAdd(next.stretch * shape.power, end.slope, gain), end.slope);
    end.steepest = max(end.steepest, end.slope);
    end.greatest = choose(bound, max(end.greatest, r), end.greatest);
    end.least = choose(bound, min(end.least, r), end.least);
    end.limit = choose(bound, all<T>(shape.limits[k]), end.limit);
    bound = bound & (r < shape.escapeRadius);
    if (k + 1 < shape.limits.size()) {
      end.earlierLeast = end.least;
      end.earlierSteepest = end.steepest;
    }
  }
  kernels.steps += static_cast<int64_t>(k * Pack<T>::kSize);
  return end;
}

template <class T>
HWY_NOINLINE Field<T> fieldAt(Kernels& kernels, const Points<T>& points) {
  const Shape& shape = kernels.shape;
  const OrbitEnd<T> end = shape.wholePower != 0 ? follow(kernels, points, WholePower{shape.wholePower})
                                                : follow(kernels, points, RealPower{shape.power});

  // ½·r·ln r / r′, measured from the limit so that it passes smoothly through zero at the surface.
  const Pack<T> r = max(end.greatest, 1);
  const Pack<T> excess = (log2(r) * std::numbers::ln2 - end.limit) * r * 0.5;
  const Flags<T> escaped = excess > 0;
  const Pack<T> estimate = excess / min(choose(escaped, end.slope, end.steepest), 1e30);
  // Far away it overshoots.
  const Pack<T> outside = min(estimate, mulAdd(end.first, all<T>(0.3), all<T>(0.1)));
  // Within the set it is no bound at all. There an orbit's sensitivity warns of the wall, and the core is
  // safe.
  // The last step fades in, so that nothing pops when a sweep of the power adds one.
  const auto faded = [share = shape.lastStepShare](const Pack<T>& before, const Pack<T>& after)
                         HWY_ATTR { return mulAdd(after - before, all<T>(share), before); };
  const Pack<T> room = all<T>(-0.12 * (shape.julia ? 0.5 : shape.coreRadius));
  const Pack<T> cautious = faded(room / min(end.earlierSteepest, 1e30), room / min(end.steepest, 1e30));
  const Pack<T> inside = min(max(estimate, cautious), end.first - shape.coreRadius);
  return {choose(escaped, outside, inside) * (shape.insideOut ? -1 : 1), faded(end.earlierLeast, end.least)};
}

}  // namespace mandelreel::solid::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
