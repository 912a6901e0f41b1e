// Where the direct kernel's orbits start from. Compiled once for each target.
#if defined(MANDELREEL_ESCAPE_DIRECT_START_INL_H) == defined(HWY_TARGET_TOGGLE)
#ifdef MANDELREEL_ESCAPE_DIRECT_START_INL_H
#undef MANDELREEL_ESCAPE_DIRECT_START_INL_H
#else
#define MANDELREEL_ESCAPE_DIRECT_START_INL_H
#endif

#include "escape/direct_lanes-inl.h"
#include "escape/series_start.h"

HWY_BEFORE_NAMESPACE();
namespace mandelreel::HWY_NAMESPACE {

/// The cardioid and the disc of period 2, which hold most of the inside of a wide view.
template <class D, class V>
HWY_INLINE hn::Mask<D> inMainBulbs(D d, Complex<V> c) {
  const Complex<V> fromCusp{c.x - splat(d, 0.25), c.y};
  const V q = norm(fromCusp);
  return hn::Or(q * (q + fromCusp.x) < splat(d, 0.25) * c.y * c.y,
                norm(Complex<V>{c.x + splat(d, 1), c.y}) < splat(d, 0.0625));
}

/// Puts every point's first state in `list`, and returns its iteration: 0, unless a series has taken the
/// first steps for all of them.
template <class Lanes>
int64_t loadPoints(const DirectCall& call, bool mayUseSeries, const typename Lanes::List& list) {
  const Points& points = call.points;
  const double unit = points.unit.toDouble();
  const bool julia = call.job.formula.julia;
  (julia ? list.z : list.c).fill(points.x, points.y, unit, call.job.origin);
  if (const Handover* handover = call.handover) {
    list.z.fill(handover->x, handover->y);
    list.dz.fill(handover->dx, handover->dy);
    list.trail.fill(handover->stripes, handover->trap);
    return 0;
  }
  // A trail needs its last steps taken one by one.
  const SeriesStart series =
      mayUseSeries ? findSeriesStart(call.job, points, Lanes::kTrails ? Trail::kMemory : 0) : SeriesStart();
  if (series.iterations > 0)
    list.z.fill(points.x, points.y, 1 / series.radius, -series.center / series.radius);
  const std::complex<double> direction = call.wanted.alongY ? std::complex<double>(0, 1) : 1;
  for (size_t i = 0; i < points.size(); i += Lanes::kLanes) {
    auto z = Lanes::constant(0), dz = Lanes::constant(julia ? direction * unit : 0);
    if (series.iterations > 0) {
      // Horner's rule, for the polynomial and its derivative.
      const auto u = list.z.load(i);
      z = Lanes::constant(series.terms.back());
      dz = Lanes::constant(0);
      for (size_t n = SeriesStart::kDegree; n-- > 0;) {
        if constexpr (Lanes::kDerivative) dz = mulAdd(dz, u, z);
        z = mulAdd(z, u, Lanes::constant(series.terms[n]));
      }
      dz = dz * Lanes::constant(direction / series.radius);
    }
    if (series.iterations > 0 || !julia) list.z.store(z, i);
    if constexpr (Lanes::kDerivative) list.dz.store(dz, i);
    if constexpr (Lanes::kTrails) list.trail.store(Lanes::constant({Trail().stripes, Trail().trap}), i);
  }
  return series.iterations;
}

}  // namespace mandelreel::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
