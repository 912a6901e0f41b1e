#pragma once

#include <cstdint>
#include <memory>
#include <optional>
#include <string>
#include <string_view>

#include "core/wide.h"

namespace mandelreel {

/// An exact decimal number of any length. Coordinates stay decimal until the depth of the view is known,
/// because "-0.8" needs as many bits as the zoom asks for. Immutable, and cheap to copy.
class Decimal {
 public:
  Decimal() = default;
  /// Reads [+-]digits[.digits][e[+-]digits], with an exponent within ±100,000,000.
  static std::optional<Decimal> parse(std::string_view text);
  /// The shortest decimal that reads back as the finite `value`.
  static Decimal fromDouble(double value);
  static Decimal fromWide(Wide value, int significantDigits = 17);

  bool isZero() const { return digits_ == nullptr; }
  /// Digits after the point, up to the last one that is not zero.
  int64_t places() const;
  /// To the nearest multiple of 10^-places.
  Decimal rounded(int64_t places) const;
  Wide toWide() const;
  double toDouble() const { return toWide().toDouble(); }
  /// Every digit. Very large and very small numbers get an exponent.
  std::string toString() const;

  Decimal operator-() const;
  friend Decimal operator+(const Decimal& a, const Decimal& b);
  friend Decimal operator-(const Decimal& a, const Decimal& b) { return a + -b; }
  friend Decimal operator*(const Decimal& a, const Decimal& b);
  friend bool operator==(const Decimal& a, const Decimal& b);

  /// Defined in core/multiprecision.h, which keeps Boost out of most files.
  struct Digits;
  explicit Decimal(Digits digits);
  const Digits& digits() const;

 private:
  std::shared_ptr<const Digits> digits_;
};

struct DecimalComplex {
  Decimal re, im;

  static DecimalComplex fromWide(const WideComplex& z) {
    return {Decimal::fromWide(z.re), Decimal::fromWide(z.im)};
  }
  WideComplex toWide() const { return {re.toWide(), im.toWide()}; }
  DecimalComplex rounded(int64_t places) const { return {re.rounded(places), im.rounded(places)}; }

  friend DecimalComplex operator+(const DecimalComplex& a, const DecimalComplex& b) {
    return {a.re + b.re, a.im + b.im};
  }
  friend DecimalComplex operator-(const DecimalComplex& a, const DecimalComplex& b) {
    return {a.re - b.re, a.im - b.im};
  }
  friend DecimalComplex operator*(const DecimalComplex& a, const Decimal& b) { return {a.re * b, a.im * b}; }
  friend bool operator==(const DecimalComplex& a, const DecimalComplex& b) = default;
};

}  // namespace mandelreel
