#include "escape/julia_kind.h"

#include <array>
#include <complex>

#include "escape/big_complex.h"

namespace mandelreel {
namespace {

/// `next` takes a step and returns the new z.
template <class Next>
JuliaKind classify(const Formula& formula, int64_t iterations, const Next& next) {
  const double escapeRadius = formula.escapeRadius();
  // log₂ of how much the orbit has stretched a small distance: it falls without end only in an attracting
  // cycle.
  double stretch = 0;
  double stretchHalfway = 0;
  for (int64_t n = 1; n <= iterations; ++n) {
    const Wide norm = next().norm();
    if (norm.toDouble() > escapeRadius * escapeRadius * 1.0001) return JuliaKind::Dust;
    stretch += std::log2(formula.power) + norm.log2() * (formula.power - 1) / 2;
    if (stretch < -40) return JuliaKind::Solid;
    if (n == iterations / 2) stretchHalfway = stretch;
  }
  // On the boundary itself it falls at most like 1/n².
  return stretch < std::min(stretchHalfway - 4, -10.0) ? JuliaKind::Solid : JuliaKind::Dendritic;
}

}  // namespace

JuliaKind juliaKind(const Formula& formula, int64_t iterations) {
  iterations = std::min<int64_t>(iterations, 1'000'000);
  const int64_t places = std::max(formula.c.re.places(), formula.c.im.places());
  if (places > 24) {
    const BigComplex c(formula.c, places * 10 / 3 + 64);
    BigComplex z(c.re.bits());
    BigStepper stepper(formula);
    return classify(formula, iterations, [&] {
      stepper.step(z, c);
      return z.toWide();
    });
  }
  const std::complex<double> c(formula.c.re.toDouble(), formula.c.im.toDouble());
  std::complex<double> z;
  return classify(formula, iterations, [&] {
    z = {z.real() * formula.fold.signOf(0, z.real()), z.imag() * formula.fold.signOf(1, z.imag())};
    z = (formula.hasWholePower() ? std::pow(z, static_cast<int>(formula.power))
                                 : std::pow(z, formula.power)) +
        c;
    return WideComplex{z.real(), z.imag()};
  });
}

std::string nameOf(JuliaKind kind) {
  constexpr std::array kNames{"dust", "solid", "dendritic"};
  return kNames.at(static_cast<size_t>(kind));
}

}  // namespace mandelreel
