// Linear light to the signals of sRGB, PQ and HLG. Compiled once for each target.
#if defined(MANDELREEL_MEDIA_TRANSFER_INL_H) == defined(HWY_TARGET_TOGGLE)
#ifdef MANDELREEL_MEDIA_TRANSFER_INL_H
#undef MANDELREEL_MEDIA_TRANSFER_INL_H
#else
#define MANDELREEL_MEDIA_TRANSFER_INL_H
#endif

#include <hwy/contrib/math/math-inl.h>
#include <hwy/highway.h>

#include "core/image.h"
#include "media/hdr.h"

HWY_BEFORE_NAMESPACE();
namespace mandelreel::HWY_NAMESPACE::output {

namespace hn = hwy::HWY_NAMESPACE;

// For sRGB nothing is fused, so that processors without FMA round the same way.

using Floats = hn::CappedTag<float, 16>;
using Vector = hn::Vec<Floats>;

HWY_INLINE Vector all(float value) { return hn::Set(Floats(), value); }
HWY_INLINE Vector scaled(Vector v, float factor) { return hn::Mul(v, all(factor)); }
HWY_INLINE Vector plus(Vector v, float term) { return hn::Add(v, all(term)); }
/// NaN counts as black.
HWY_INLINE Vector positive(Vector v) { return hn::IfThenElseZero(hn::Gt(v, all(0)), v); }
HWY_INLINE Vector raised(Vector v, float exponent) {
  return hn::Exp(Floats(), scaled(hn::Log(Floats(), hn::Max(v, all(1e-20F))), exponent));
}

/// Coefficients from the highest power down.
template <class... Rest>
HWY_INLINE Vector polynomial(Vector x, float highest, Rest... rest) {
  Vector sum = all(highest);
  ((sum = plus(hn::Mul(sum, x), rest)), ...);
  return sum;
}

/// Within 2e-6: the curve is nearly a polynomial of the fourth root.
HWY_INLINE Vector srgbSignal(Vector light) {
  light = hn::Min(light, all(1));
  const Vector curved = polynomial(hn::Sqrt(hn::Sqrt(light)), 0.064873321F, -0.306036986F, 0.638769462F,
                                   -0.838965334F, 1.360225589F, 0.140776781F, -0.05964185F);
  return hn::IfThenElse(hn::Le(light, all(0.0031308F)), scaled(light, 12.92F), hn::Min(curved, all(1)));
}

/// SMPTE ST 2084.
HWY_INLINE Vector pqSignal(Vector light) {
  constexpr float kFullScale = 10000;  // cd/m²
  const Vector y =
      raised(hn::Min(scaled(light, hdr::kReferenceWhite / kFullScale), all(1)), 0.1593017578125F);
  return raised(hn::Div(plus(scaled(y, 18.8515625F), 0.8359375F), plus(scaled(y, 18.6875F), 1)), 78.84375F);
}

/// BT.2100, of scene light from 0 to 1.
HWY_INLINE Vector hlgSignal(Vector scene) {
  scene = hn::Min(scene, all(1));
  const Vector upper = hn::Log(Floats(), hn::Max(plus(scaled(scene, 12), -0.28466892F), all(0.5F)));
  return hn::IfThenElse(hn::Le(scene, all(1.F / 12)), hn::Sqrt(scaled(scene, 3)),
                        plus(scaled(upper, 0.17883277F), 0.55991073F));
}

struct Signals {
  Vector r, g, b;
};

HWY_INLINE Vector weighted(const Signals& v, float r, float g, float b) {
  return hn::Add(hn::Add(scaled(v.r, r), scaled(v.g, g)), scaled(v.b, b));
}

inline HWY_NOINLINE void toHdr(Signals& v, Hdr kind) {
  const auto& [r, g, b] = hdr::kToBt2020;
  v = {weighted(v, r[0], r[1], r[2]), weighted(v, g[0], g[1], g[2]), weighted(v, b[0], b[1], b[2])};
  if (kind == Hdr::Pq) {
    v = {pqSignal(v.r), pqSignal(v.g), pqSignal(v.b)};
    return;
  }
  // An HLG display raises luminance to its system gamma. That is undone here, so both kinds look alike.
  constexpr float kSystemGamma = 1.2F, kToPeak = hdr::kReferenceWhite / hdr::kMasteringPeak;
  const Vector luminance = scaled(weighted(v, 0.2627F, 0.678F, 0.0593F), kToPeak);
  const Vector gain = scaled(raised(luminance, 1 / kSystemGamma - 1), kToPeak);
  v = {hlgSignal(hn::Mul(v.r, gain)), hlgSignal(hn::Mul(v.g, gain)), hlgSignal(hn::Mul(v.b, gain))};
}

/// One row of a picture as signals from 0 to 1.
class SignalRow {
 public:
  /// With `straight`, the light is divided by its alpha, as files want it.
  SignalRow(const Image& image, int y, Hdr kind, bool straight)
      : light_{image.row(0, y), image.row(1, y), image.row(2, y)},
        alpha_(straight && image.hasAlpha() ? image.row(Image::kAlpha, y) : nullptr),
        kind_(kind) {}

  HWY_INLINE Vector alphaAt(size_t x) const {
    return alpha_ == nullptr ? all(1) : hn::Min(positive(hn::LoadU(Floats(), alpha_ + x)), all(1));
  }

  HWY_INLINE Signals at(size_t x) const {
    Signals v{positive(hn::LoadU(Floats(), light_[0] + x)), positive(hn::LoadU(Floats(), light_[1] + x)),
              positive(hn::LoadU(Floats(), light_[2] + x))};
    if (alpha_ != nullptr) {
      const Vector alpha = hn::Max(alphaAt(x), all(1e-6F));
      v = {hn::Div(v.r, alpha), hn::Div(v.g, alpha), hn::Div(v.b, alpha)};
    }
    if (kind_ == Hdr::None) return {srgbSignal(v.r), srgbSignal(v.g), srgbSignal(v.b)};
    Signals coded = v;
    toHdr(coded, kind_);
    return coded;
  }

 private:
  const float* light_[3];
  const float* alpha_;
  Hdr kind_;
};

}  // namespace mandelreel::HWY_NAMESPACE::output
HWY_AFTER_NAMESPACE();

#endif
