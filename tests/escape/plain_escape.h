// The escape count by its definition, one point at a time. It shares no arithmetic with the kernels.
#pragma once

#include <mpfr.h>

#include <complex>

#include "formula/formula.h"

namespace mandelreel::test {

struct PlainEscape {
  int64_t count = -1;                            ///< −1 inside
  double height = 0;                             ///< ln ln |z| − count·ln power, which is continuous
  std::vector<std::complex<double>> orbit = {};  ///< from escapeExactly, up to the first z past the bailout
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

/// Follows the words of the formula's steps, as the manual describes them.
inline PlainEscape escapeExactly(const Formula& formula, const DecimalComplex& point, int64_t limit,
                                 int64_t bits) {
  constexpr mpfr_rnd_t kNearest = MPFR_RNDN;
  const DecimalComplex start = formula.julia ? point : DecimalComplex(),
                       c = formula.julia ? formula.c : point;
  Real x(start.re, bits), y(start.im, bits), cx(c.re, bits), cy(c.im, bits);
  Real u({}, bits), v({}, bits), t({}, bits), keptX({}, bits), keptY({}, bits);
  const auto copy = [&](Real& toX, Real& toY) {
    (mpfr_set)(toX, x, kNearest);
    (mpfr_set)(toY, y, kNearest);
  };
  const auto multiply = [&](Real& byX, Real& byY) {
    mpfr_fmms(t, x, byX, y, byY, kNearest);
    mpfr_fmma(y, x, byY, y, byX, kNearest);
    mpfr_swap(x, t);
  };
  const std::vector<FormulaStep> steps = formula.allSteps();
  std::vector<std::complex<double>> orbit;
  for (int64_t n = 0; n <= limit; ++n) {
    orbit.emplace_back(x.toDouble(), y.toDouble());
    if (const double size = std::abs(orbit.back()); size > formula.bailout) {
      PlainEscape escape = escapeAt(formula, n, size);
      escape.orbit = std::move(orbit);
      return escape;
    }
    copy(keptX, keptY);
    for (const Op& op : steps[n % steps.size()].ops) {
      if (op.mirrors()) (op.part() == 0 ? x : y).mirror(op.isAbs() ? Fold::Positive : Fold::Negate);
      if (op.kind == Op::Store) copy(keptX, keptY);
      if (op.kind == Op::Multiply) multiply(keptX, keptY);
      if (op.kind == Op::Rotate) {
        mpfr_set_d(u, op.cosine, kNearest);
        mpfr_set_d(v, op.sine, kNearest);
        multiply(u, v);
      }
      if (op.kind != Op::Power) continue;
      if (op.amount == std::floor(op.amount)) {
        copy(u, v);
        for (int i = 1; i < op.amount; ++i) multiply(u, v);
        continue;
      }
      mpfr_set_d(u, op.amount, kNearest);
      mpfr_hypot(v, x, y, kNearest);
      mpfr_pow(v, v, u, kNearest);
      mpfr_atan2(t, y, x, kNearest);
      mpfr_mul(t, t, u, kNearest);
      mpfr_sin_cos(y, x, t, kNearest);
      mpfr_mul(x, x, v, kNearest);
      mpfr_mul(y, y, v, kNearest);
    }
    mpfr_add(x, x, cx, kNearest);
    mpfr_add(y, y, cy, kNearest);
  }
  return {};
}

}  // namespace mandelreel::test
