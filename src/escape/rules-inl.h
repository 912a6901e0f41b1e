// One step z → fold(z)^power + c of each family of formulas, on vectors. Compiled once for each target.
#if defined(MANDELREEL_ESCAPE_RULES_INL_H) == defined(HWY_TARGET_TOGGLE)
#ifdef MANDELREEL_ESCAPE_RULES_INL_H
#undef MANDELREEL_ESCAPE_RULES_INL_H
#else
#define MANDELREEL_ESCAPE_RULES_INL_H
#endif

#include <hwy/highway.h>

#include <bit>
#include <limits>
#include <numbers>

#include "core/vector_math-inl.h"
#include "formula/formula.h"

HWY_BEFORE_NAMESPACE();
namespace mandelreel::HWY_NAMESPACE {

/// An orbit at one iteration. A kernel touches only the members that it was asked for.
template <class V>
struct OrbitState {
  Complex<V> z, dz;
  Complex<V> trail;  ///< as in trail-inl.h
};

/// Each power offers `raise`, which gives z^power + c, and `rate`, which gives power·z^(power − 1).
/// `kVectors` of them are interleaved, to fill the time that each waits for its own last result.
/// `kNanoseconds` is the cost for one point in doubles, on the reference machine.
struct Square {
  explicit Square(double /*exponent*/) {}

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

struct WholePower {
  explicit WholePower(double exponent) : power(static_cast<unsigned>(exponent)) {}

  static constexpr int kVectors = 4;
  static constexpr double kNanoseconds = 0.2;
  unsigned power;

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

struct RealPower {
  explicit RealPower(double exponent) : power(exponent) {}

  static constexpr int kVectors = 2;
  static constexpr double kNanoseconds = 3;
  double power;

  /// On the principal branch. Held short of overflow, so that an escaped lane stays escaped.
  template <class D, class V>
  static HWY_NOINLINE Complex<V> toThe(D d, Complex<V> z, double exponent) {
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

/// The rule of a plain formula: z → fold(z)^power + c, and z′ → power·fold(z)^(power − 1)·fold(z′) + seed.
/// Without `kMayFold`, the code for the fold is left out.
template <class Power, bool kMayFold>
class PowerRule {
 public:
  static constexpr int kVectors = Power::kVectors;
  static constexpr double kNanoseconds = Power::kNanoseconds * (kMayFold ? 1.4 : 1);
  static constexpr bool kIsPlainSquare = std::is_same_v<Power, Square> && !kMayFold;

  explicit PowerRule(const Formula& formula) : power_(formula.power), fold_(formula.fold) {}

  /// From iteration n to the next.
  template <bool kDerivative, class D, class V, size_t N>
  HWY_INLINE void step(D d, OrbitState<V> (&states)[N], const Complex<V> (&c)[N], Complex<V> seed,
                       int64_t /*n*/) const {
    const Folder<D> folder(d, fold_);
#pragma GCC unroll 8
    for (size_t v = 0; v < N; ++v) {
      Complex<V>&z = states[v].z, &dz = states[v].dz;
      if constexpr (kMayFold) {
        if constexpr (kDerivative) dz = folder.apply(dz, z);
        z = folder.apply(z, z);
      }
      if constexpr (kDerivative) dz = mulAdd(power_.rate(d, z), dz, seed);
      z = power_.raise(d, z, c[v]);
    }
  }

 private:
  Power power_;
  Fold fold_;
};

}  // namespace mandelreel::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
