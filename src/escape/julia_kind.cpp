#include "escape/julia_kind.h"

#include <array>
#include <complex>

#include "escape/big_complex.h"
#include "escape/linear_step.h"

namespace mandelreel {
namespace {

/// log₂ of a contraction that only an attracting cycle gives.
constexpr double kSurelyAttracted = -40;

}  // namespace

JuliaKind juliaKind(const Formula& formula, int64_t iterations) {
  iterations = std::min<int64_t>(iterations, 1'000'000);
  const int64_t places = std::max(formula.c.re.places(), formula.c.im.places()), bits = places * 10 / 3 + 64;
  // A formula of time gives 17 digits, which mean no more than a double does.
  const bool fitsDoubles = places <= 24;
  const WideComplex roundedC = formula.c.toWide();
  WideComplex rounded;
  const BigComplex c(formula.c, bits);
  BigComplex z(bits);
  BigStepper stepper(formula);
  const double escapeNorm = std::pow(formula.escapeRadius(), 2) * 1.0001;  // the tip at −2 stays in
  // log₂ of how much the orbit has stretched a small distance.
  double stretch = 0, stretchHalfway = 0;
  for (int64_t n = 1; n <= iterations; ++n) {
    if (!fitsDoubles) stepper.step(n - 1, z, c);
    rounded = fitsDoubles ? linearise(stepper.stepAt(n - 1), rounded).image + roundedC : z.toWide();
    const Wide norm = rounded.norm();
    if (norm.toDouble() > escapeNorm) return JuliaKind::Dust;
    const double degree = stepper.stepAt(n).degree();
    stretch += std::log2(degree) + norm.log2() * (degree - 1) / 2;
    if (stretch < kSurelyAttracted) return JuliaKind::Solid;
    if (n == iterations / 2) stretchHalfway = stretch;
  }
  // On the boundary itself it falls at most like 1/n².
  return stretch < std::min(stretchHalfway - 4, -10.0) ? JuliaKind::Solid : JuliaKind::Dendritic;
}

std::string nameOf(JuliaKind kind) {
  constexpr std::array kNames{"dust", "solid", "dendritic"};
  return kNames.at(static_cast<size_t>(kind));
}

}  // namespace mandelreel
