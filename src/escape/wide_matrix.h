#pragma once

#include <bit>

#include "core/wide.h"
#include "formula/stretch.h"

namespace mandelreel {

/// log₂ x, up to 0.09 too low; −1023 for 0.
inline double roughLog2(double x) { return static_cast<double>(std::bit_cast<int64_t>(x)) * 0x1p-52 - 1023; }

/// The exponent of the larger part.
inline int64_t exponentOf(const WideComplex& z) { return std::max(z.re.exponent(), z.im.exponent()); }
/// z × 2^shift
inline std::complex<double> narrowed(const WideComplex& z, int64_t shift = 0) {
  return {z.re.toDouble(shift), z.im.toDouble(shift)};
}
inline WideComplex widened(std::complex<double> z, int64_t exponent = 0) {
  return {{z.real(), exponent}, {z.imag(), exponent}};
}

/// A real 2 × 2 matrix times 2^exponent: a derivative, where a fold keeps one complex number from being it.
struct WideMatrix {
  Matrix2 scaled{{0, 0, 0, 0}};
  int64_t exponent = -(int64_t{1} << 50);

  static WideMatrix identity(Wide size = 1) {
    return size.isZero() ? WideMatrix() : WideMatrix{Matrix2() * size.mantissa(), size.exponent()};
  }

  /// The mean square of how much it lengthens things, its exponent aside.
  double squaredSize() const {
    const auto [a, b, c, d] = scaled.m;
    return (a * a + b * b + c * c + d * d) / 2;
  }
  /// log₂ of the root of that, exponent included, rounded up.
  double logSize() const { return roughLog2(squaredSize()) / 2 + 0.05 + static_cast<double>(exponent); }
  /// log₂ of about the least by which it lengthens anything. Very low if that is lost in the rounding.
  double logNarrowest() const {
    constexpr double kFlattest = 0x1p-44;
    const double area = std::abs(scaled.determinant());
    if (!(area > kFlattest * squaredSize())) return -1e15;
    return roughLog2(area * area / squaredSize()) / 2 + static_cast<double>(exponent);
  }
  /// With its entries near 1.
  WideMatrix normalized() const {
    if (squaredSize() == 0) return {};
    const auto shift = static_cast<int64_t>(roughLog2(squaredSize()) / 2);
    return {scaled * powerOfTwo(-shift), exponent + shift};
  }

  WideComplex operator()(const WideComplex& z) const {
    const int64_t own = std::max(exponentOf(z), -(int64_t{1} << 50));
    return widened(scaled(narrowed(z, -own)), exponent + own);
  }
  WideMatrix inverse() const { return {scaled.inverse(), -exponent}; }
  friend WideMatrix operator*(const WideMatrix& a, const WideMatrix& b) {
    return {a.scaled * b.scaled, a.exponent + b.exponent};
  }
  friend WideMatrix operator+(const WideMatrix& a, const WideMatrix& b) {
    const int64_t exponent = std::max(a.exponent, b.exponent);
    return {a.scaled * powerOfTwo(a.exponent - exponent) + b.scaled * powerOfTwo(b.exponent - exponent),
            exponent};
  }
};

}  // namespace mandelreel
