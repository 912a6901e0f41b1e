// Complex numbers and small functions on Highway vectors. Compiled once for each target.
#if defined(MANDELREEL_CORE_VECTOR_MATH_INL_H) == defined(HWY_TARGET_TOGGLE)
#ifdef MANDELREEL_CORE_VECTOR_MATH_INL_H
#undef MANDELREEL_CORE_VECTOR_MATH_INL_H
#else
#define MANDELREEL_CORE_VECTOR_MATH_INL_H
#endif

#include <hwy/contrib/math/math-inl.h>
#include <hwy/highway.h>

#include <limits>
#include <numbers>

HWY_BEFORE_NAMESPACE();
namespace mandelreel::HWY_NAMESPACE {

namespace hn = hwy::HWY_NAMESPACE;

template <class D, class Number>
HWY_INLINE hn::Vec<D> splat(D d, Number value) {
  return hn::Set(d, static_cast<hn::TFromD<D>>(value));
}

template <class V>
struct Complex {
  V x, y;
};

template <class V>
HWY_INLINE Complex<V> operator+(Complex<V> a, Complex<V> b) {
  return {a.x + b.x, a.y + b.y};
}
template <class V>
HWY_INLINE Complex<V> operator*(Complex<V> a, V b) {
  return {a.x * b, a.y * b};
}
template <class V>
HWY_INLINE Complex<V> operator*(Complex<V> a, Complex<V> b) {
  return {hn::MulSub(a.x, b.x, a.y * b.y), hn::MulAdd(a.x, b.y, a.y * b.x)};
}
/// a·b + c
template <class V>
HWY_INLINE Complex<V> mulAdd(Complex<V> a, Complex<V> b, Complex<V> c) {
  return {hn::MulAdd(a.x, b.x, hn::NegMulAdd(a.y, b.y, c.x)),
          hn::MulAdd(a.x, b.y, hn::MulAdd(a.y, b.x, c.y))};
}
template <class V>
HWY_INLINE V norm(Complex<V> a) {
  return hn::MulAdd(a.x, a.x, a.y * a.y);
}

/// log₂ of a positive normal number, within 2e-5, and continuous.
template <class D, class V>
HWY_INLINE V quickLog2(D d, V x) {
  using Limits = std::numeric_limits<hn::TFromD<D>>;
  constexpr int kBits = Limits::digits - 1;
  const hn::RebindToUnsigned<D> bits;
  // The low bits of 2^kBits count whole numbers.
  const V whole = splat(d, uint64_t{1} << kBits);
  const V exponent = hn::Or(hn::BitCast(d, hn::ShiftRight<kBits>(hn::BitCast(bits, x))), whole) -
                     (whole + splat(d, Limits::max_exponent - 1));
  const V t = hn::Or(hn::AndNot(splat(d, Limits::infinity()), x), splat(d, 1)) - splat(d, 1);
  V sum = hn::MulAdd(t, splat(d, 0.0442437413), splat(d, -0.1912625118));
  sum = hn::MulAdd(t, sum, splat(d, 0.4135550508));
  sum = hn::MulAdd(t, sum, splat(d, -0.7083721524));
  sum = hn::MulAdd(t, sum, splat(d, 1.4418358721));
  return hn::MulAdd(t, sum, exponent);
}

/// atan2(y, x), to a few ulps. Zero of either sign counts as positive.
template <class D, class V>
HWY_INLINE V angleOf(D d, Complex<V> z) {
  const V wide = hn::Abs(z.x);
  const V tall = hn::Abs(z.y);
  const V longer = hn::Max(hn::Max(wide, tall), hn::Set(d, std::numeric_limits<hn::TFromD<D>>::min()));
  V angle = hn::Atan(d, hn::Min(wide, tall) / longer);
  angle = hn::IfThenElse(tall > wide, splat(d, std::numbers::pi / 2) - angle, angle);
  angle = hn::IfThenElse(z.x < hn::Zero(d), splat(d, std::numbers::pi) - angle, angle);
  return hn::IfThenElse(z.y < hn::Zero(d), hn::Neg(angle), angle);
}

}  // namespace mandelreel::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
