#pragma once

#include <algorithm>
#include <bit>
#include <cmath>
#include <compare>
#include <cstdint>
#include <string>

namespace mandelreel {

/// 2^exponent, flushed to zero below the normal doubles and held at 2^1023 above them.
inline double powerOfTwo(int64_t exponent) {
  return std::bit_cast<double>(static_cast<uint64_t>(std::clamp<int64_t>(exponent + 1023, 0, 2046)) << 52);
}

/// A finite real with a double's precision and a 64-bit exponent: mantissa × 2^exponent.
class Wide {
 public:
  Wide() = default;
  /// Subnormal doubles count as zero.
  Wide(double value, int64_t exponent = 0) {
    const auto bits = std::bit_cast<uint64_t>(value);
    const auto biased = static_cast<int64_t>((bits >> 52) & 0x7ff);
    if (biased == 0) return;
    mantissa_ = std::bit_cast<double>((bits & ~(uint64_t{0x7ff} << 52)) | (uint64_t{1023} << 52));
    exponent_ = exponent + biased - 1023;
  }
  static Wide fromLog2(double log2) {
    const double whole = std::floor(log2);
    return {std::exp2(log2 - whole), static_cast<int64_t>(whole)};
  }

  /// In ±[1, 2), or 0.
  double mantissa() const { return mantissa_; }
  int64_t exponent() const { return exponent_; }
  bool isZero() const { return mantissa_ == 0; }

  /// The value × 2^shift. Saturates at about 1e308, and flushes to zero under about 1e-308.
  double toDouble(int64_t shift = 0) const { return mantissa_ * powerOfTwo(exponent_ + shift); }
  /// Of the magnitude.
  double log2() const { return std::log2(std::abs(mantissa_)) + static_cast<double>(exponent_); }
  double log10() const { return log2() * 0.30102999566398120; }
  /// Rounded to `digits` significant digits, without trailing zeros: "1.5", "2e1000".
  std::string toString(int digits = 15) const;

  Wide operator-() const { return {-mantissa_, exponent_}; }
  friend Wide operator*(Wide a, Wide b) { return {a.mantissa_ * b.mantissa_, a.exponent_ + b.exponent_}; }
  friend Wide operator/(Wide a, Wide b) { return {a.mantissa_ / b.mantissa_, a.exponent_ - b.exponent_}; }
  friend Wide operator+(Wide a, Wide b) {
    const int64_t exponent = std::max(a.exponent_, b.exponent_);
    return {a.toDouble(-exponent) + b.toDouble(-exponent), exponent};
  }
  friend Wide operator-(Wide a, Wide b) { return a + -b; }
  friend bool operator==(Wide a, Wide b) = default;
  friend std::partial_ordering operator<=>(Wide a, Wide b) { return (a - b).mantissa_ <=> 0.0; }
  friend Wide abs(Wide a) { return {std::abs(a.mantissa_), a.exponent_}; }
  friend Wide sqrt(Wide a) { return {std::sqrt(a.mantissa_ * ((a.exponent_ & 1) + 1)), a.exponent_ >> 1}; }

 private:
  double mantissa_ = 0;
  int64_t exponent_ = -(int64_t{1} << 60);  // so low that zero never wins an addition
};

struct WideComplex {
  Wide re, im;

  Wide norm() const { return re * re + im * im; }
  Wide magnitude() const { return sqrt(norm()); }
  friend WideComplex operator+(const WideComplex& a, const WideComplex& b) {
    return {a.re + b.re, a.im + b.im};
  }
  friend WideComplex operator-(const WideComplex& a, const WideComplex& b) {
    return {a.re - b.re, a.im - b.im};
  }
  friend WideComplex operator*(const WideComplex& a, Wide b) { return {a.re * b, a.im * b}; }
  friend WideComplex operator*(const WideComplex& a, const WideComplex& b) {
    return {a.re * b.re - a.im * b.im, a.re * b.im + a.im * b.re};
  }
  friend WideComplex operator/(const WideComplex& a, const WideComplex& b) {
    return a * WideComplex{b.re, -b.im} * (Wide(1) / b.norm());
  }
};

}  // namespace mandelreel
