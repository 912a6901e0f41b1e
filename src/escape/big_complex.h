#pragma once

#include "core/multiprecision.h"
#include "formula/formula.h"

namespace mandelreel {

struct BigComplex {
  BigFloat re, im;

  explicit BigComplex(int64_t bits) : re(bits), im(bits) {}
  BigComplex(const DecimalComplex& z, int64_t bits) : re(z.re, bits), im(z.im, bits) {}

  WideComplex toWide() const { return {re.toWide(), im.toWide()}; }
  void add(const BigComplex& other);
  void add(const WideComplex& offset);
};

/// Takes steps of a formula in multiprecision, at the precision of the z that it is given.
class BigStepper {
 public:
  explicit BigStepper(const Formula& formula) : fold_(formula.fold), power_(formula.power) {}

  /// z ← fold(z)^power + c
  void step(BigComplex& z, const BigComplex& c);

 private:
  void square(BigComplex& z);
  void raiseToWholePower(BigComplex& z);
  void raiseToRealPower(BigComplex& z);

  Fold fold_;
  double power_;
  BigFloat first_{64}, second_{64};
  BigComplex base_{64};
};

/// z^exponent, for exponent ≥ 1.
inline WideComplex wholePower(const WideComplex& z, int exponent) {
  WideComplex result = z;
  for (int i = 1; i < exponent; ++i) result = result * z;
  return result;
}

}  // namespace mandelreel
