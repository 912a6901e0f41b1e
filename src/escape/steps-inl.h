// One step z → fold(z)^power + c of each family of formulas, on vectors. Compiled once for each target.
#if defined(MANDELREEL_ESCAPE_STEPS_INL_H) == defined(HWY_TARGET_TOGGLE)
#ifdef MANDELREEL_ESCAPE_STEPS_INL_H
#undef MANDELREEL_ESCAPE_STEPS_INL_H
#else
#define MANDELREEL_ESCAPE_STEPS_INL_H
#endif

#include <hwy/highway.h>

#include <bit>
#include <limits>
#include <numbers>

#include "core/vector_math-inl.h"
#include "formula/formula.h"

HWY_BEFORE_NAMESPACE();
namespace mandelreel::HWY_NAMESPACE {

/// Each step offers `raise`, which gives z^power + c, and `rate`, which gives power·z^(power − 1).
/// `kVectors` of them are interleaved, to fill the time that each waits for its own last result.
/// `kNanoseconds` is the cost for one point in doubles, on the reference machine.
struct SquareStep {
  static constexpr int kVectors = 6;
  static constexpr double kNanoseconds = 0.06;

  template <class D, class V>
  HWY_INLINE Complex<V> raise(D /*d*/, Complex<V> z, Complex<V> c) const {
    return {hn::MulAdd(z.x, z.x, hn::NegMulAdd(z.y, z.y, c.x)), hn::MulAdd(z.x + z.x, z.y, c.y)};
  }
  template <class D, class V>
  HWY_INLINE Complex<V> rate(D /*d*/, Complex<V> z) const {
    return z + z;
  }
};

struct WholePowerStep {
  static constexpr int kVectors = 4;
  static constexpr double kNanoseconds = 0.2;
  unsigned power = 3;

  template <class V>
  static HWY_INLINE Complex<V> toThe(Complex<V> z, unsigned exponent) {
    Complex<V> result = z;
    for (unsigned bit = std::bit_floor(exponent) >> 1; bit != 0; bit >>= 1) {
      result = {hn::MulSub(result.x, result.x, result.y * result.y), (result.x + result.x) * result.y};
      if ((exponent & bit) != 0) result = result * z;
    }
    return result;
  }
  template <class D, class V>
  HWY_INLINE Complex<V> raise(D /*d*/, Complex<V> z, Complex<V> c) const {
    return mulAdd(toThe(z, power - 1), z, c);
  }
  template <class D, class V>
  HWY_INLINE Complex<V> rate(D d, Complex<V> z) const {
    return toThe(z, power - 1) * splat(d, power);
  }
};

struct RealPowerStep {
  static constexpr int kVectors = 2;
  static constexpr double kNanoseconds = 3;
  double power = 2.5;

  /// On the principal branch. Held short of overflow, so that an escaped lane stays escaped.
  template <class D, class V>
  static HWY_INLINE Complex<V> toThe(D d, Complex<V> z, double exponent) {
    using T = hn::TFromD<D>;
    const V size = hn::Max(norm(z), hn::Set(d, std::numeric_limits<T>::min()));
    const V highest = splat(d, sizeof(T) == 4 ? 43 : 350);
    const V length = hn::Exp(d, hn::Min(hn::Log(d, size) * splat(d, exponent / 2), highest));
    const V angle = angleOf(d, z) * splat(d, exponent);
    return {length * hn::Cos(d, angle), length * hn::Sin(d, angle)};
  }
  template <class D, class V>
  HWY_INLINE Complex<V> raise(D d, Complex<V> z, Complex<V> c) const {
    return toThe(d, z, power) + c;
  }
  template <class D, class V>
  HWY_INLINE Complex<V> rate(D d, Complex<V> z) const {
    return toThe(d, z, power - 1) * splat(d, power);
  }
};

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

/// Folds by flipping sign bits, so one piece of code serves every fold.
template <class D>
struct Folder {
  using V = hn::Vec<D>;
  Complex<V> negate, positive;

  Folder(D d, Fold fold)
      : negate(signsOf(d, fold, Fold::Negate)), positive(signsOf(d, fold, Fold::Positive)) {}

  /// Mirrors `v` as the fold mirrors `z`.
  HWY_INLINE Complex<V> apply(Complex<V> v, Complex<V> z) const {
    return {hn::Xor(v.x, hn::OrAnd(negate.x, z.x, positive.x)),
            hn::Xor(v.y, hn::OrAnd(negate.y, z.y, positive.y))};
  }

 private:
  static Complex<V> signsOf(D d, Fold fold, Fold::Mirror mirror) {
    return {fold.re == mirror ? hn::SignBit(d) : hn::Zero(d),
            fold.im == mirror ? hn::SignBit(d) : hn::Zero(d)};
  }
};

}  // namespace mandelreel::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
