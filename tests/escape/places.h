#pragma once

#include <string_view>

#include "formula/formula.h"

namespace mandelreel::test {

inline DecimalComplex place(std::string_view re, std::string_view im) {
  return {Decimal::parse(re).value(), Decimal::parse(im).value()};
}

inline Wide tenToThe(double exponent) { return Wide::fromLog2(exponent * std::log2(10.0)); }

inline Formula mandelbrot(double power = 2, Fold fold = Fold::None) { return {fold, power, false, {}, 256}; }
inline Formula julia(const DecimalComplex& c, double power = 2, Fold fold = Fold::None) {
  return {fold, power, true, c, 256};
}

}  // namespace mandelreel::test
