// The escape count by its definition, one point at a time. It shares no arithmetic with the kernels.
#pragma once

#include <mpfr.h>

#include <complex>

#include "formula/formula.h"

namespace mandelreel::test {

struct PlainEscape {
  int64_t count = -1;  ///< −1 inside
  double height = 0;   ///< ln ln |z| − count·ln power, which is continuous
};

inline PlainEscape escapeAt(const Formula& formula, int64_t count, double size) {
  return {count, std::log(std::log(size)) - static_cast<double>(count) * std::log(formula.power)};
}

inline double mirrored(double part, Fold::Mirror mirror) {
  return mirror == Fold::Positive ? std::abs(part) : mirror == Fold::Negate ? -part : part;
}

inline PlainEscape escapeInDoubles(const Formula& formula, std::complex<double> point, int64_t limit) {
  std::complex<double> z = formula.julia ? point : 0;
  const auto c = formula.julia ? std::complex(formula.c.re.toDouble(), formula.c.im.toDouble()) : point;
  for (int64_t n = 0; n <= limit; ++n) {
    if (std::abs(z) > formula.bailout) return escapeAt(formula, n, std::abs(z));
    z = {mirrored(z.real(), formula.fold.re), mirrored(z.imag(), formula.fold.im)};
    z = (formula.power == 2 ? z * z
                            : std::polar(std::pow(std::abs(z), formula.power), std::arg(z) * formula.power)) +
        c;
  }
  return {};
}

class Real {
 public:
  Real(const Decimal& value, int64_t bits) {
    mpfr_init2(value_, bits);
    mpfr_set_str(value_, value.toString().c_str(), 10, MPFR_RNDN);
  }
  Real(const Real&) = delete;
  Real& operator=(const Real&) = delete;
  ~Real() { mpfr_clear(value_); }

  operator mpfr_ptr() { return value_; }
  void mirror(Fold::Mirror how) {
    if (how == Fold::Positive) mpfr_abs(value_, value_, MPFR_RNDN);
    if (how == Fold::Negate) mpfr_neg(value_, value_, MPFR_RNDN);
  }
  double toDouble() { return mpfr_get_d(value_, MPFR_RNDN); }

 private:
  mpfr_t value_;
};

inline PlainEscape escapeExactly(const Formula& formula, const DecimalComplex& point, int64_t limit,
                                 int64_t bits) {
  constexpr mpfr_rnd_t kNearest = MPFR_RNDN;
  const DecimalComplex start = formula.julia ? point : DecimalComplex(),
                       c = formula.julia ? formula.c : point;
  Real x(start.re, bits), y(start.im, bits), cx(c.re, bits), cy(c.im, bits);
  Real u({}, bits), v({}, bits), t({}, bits), power(Decimal::fromDouble(formula.power), bits);
  for (int64_t n = 0; n <= limit; ++n) {
    const double size = std::hypot(x.toDouble(), y.toDouble());
    if (size > formula.bailout) return escapeAt(formula, n, size);
    x.mirror(formula.fold.re);
    y.mirror(formula.fold.im);
    if (formula.hasWholePower()) {
      (mpfr_set)(u, x, kNearest);
      (mpfr_set)(v, y, kNearest);
      for (int i = 1; i < static_cast<int>(formula.power); ++i) {
        mpfr_fmms(t, u, x, v, y, kNearest);
        mpfr_fmma(v, u, y, v, x, kNearest);
        mpfr_swap(u, t);
      }
    } else {
      mpfr_atan2(t, y, x, kNearest);
      mpfr_mul(t, t, power, kNearest);
      mpfr_sin_cos(v, u, t, kNearest);
      mpfr_hypot(t, x, y, kNearest);
      mpfr_pow(t, t, power, kNearest);
      mpfr_mul(u, u, t, kNearest);
      mpfr_mul(v, v, t, kNearest);
    }
    mpfr_add(x, u, cx, kNearest);
    mpfr_add(y, v, cy, kNearest);
  }
  return {};
}

}  // namespace mandelreel::test
