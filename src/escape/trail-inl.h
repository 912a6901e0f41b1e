// Trail::add on vectors. Compiled once for each target.
#if defined(MANDELREEL_ESCAPE_TRAIL_INL_H) == defined(HWY_TARGET_TOGGLE)
#ifdef MANDELREEL_ESCAPE_TRAIL_INL_H
#undef MANDELREEL_ESCAPE_TRAIL_INL_H
#else
#define MANDELREEL_ESCAPE_TRAIL_INL_H
#endif

#include "core/vector_math-inl.h"
#include "escape/trail.h"

HWY_BEFORE_NAMESPACE();
namespace mandelreel::HWY_NAMESPACE {

/// `trail` holds the stripes as x, and the trap as y.
template <class D, class V>
HWY_INLINE Complex<V> withStep(D d, Complex<V> trail, Complex<V> z) {
  const V xx = z.x * z.x, yy = z.y * z.y;
  const V cosine = (xx - yy) / (xx + yy + splat(d, 1e-300));
  const V nearness =
      hn::NegMulAdd(hn::Min(hn::Abs(z.x), hn::Abs(z.y)), splat(d, 1 / Trail::kTrapWidth), splat(d, 1));
  return {
      hn::MulAdd(trail.x, splat(d, Trail::kStripeFade), cosine * cosine * splat(d, 1 - Trail::kStripeFade)),
      hn::Max(trail.y * splat(d, Trail::kTrapFade), nearness)};
}

}  // namespace mandelreel::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
