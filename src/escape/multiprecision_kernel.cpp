#include "escape/multiprecision_kernel.h"

#include "escape/big_complex.h"
#include "escape/finish.h"

namespace mandelreel {
namespace {

/// The derivative after one more step from z, before the change of c is added.
WideComplex carried(WideComplex derivative, const WideComplex& z, const Formula& formula) {
  const double signX = formula.fold.signOf(0, z.re.mantissa());
  const double signY = formula.fold.signOf(1, z.im.mantissa());
  const Wide size = z.magnitude();
  if (size.isZero()) return {};
  const double angle =
      (formula.power - 1) * std::atan2(signY * (z.im / size).toDouble(), signX * (z.re / size).toDouble());
  const Wide length = Wide::fromLog2(size.log2() * (formula.power - 1)) * formula.power;
  return WideComplex{derivative.re * signX, derivative.im * signY} *
         WideComplex{std::cos(angle), std::sin(angle)} * length;
}

std::complex<double> narrowed(const WideComplex& z) { return {z.re.toDouble(), z.im.toDouble()}; }

}  // namespace

void iterateInMultiprecision(const Formula& formula, const DecimalComplex& origin, int64_t limit,
                             const Points& points, Derivative derivative, Escapes& out,
                             const Cancel& cancel) {
  out.reset(points.size(), derivative != Derivative::None);
  const double depth = -std::min(points.unit.log2(), 0.0);
  const auto bits = static_cast<int64_t>(depth * (formula.julia ? formula.power : 1)) + 64;
  const BigComplex bigOrigin(origin, bits);
  const BigComplex juliaC(formula.c, bits);
  const WideComplex seed =
      derivative == Derivative::AlongY ? WideComplex{0, points.unit} : WideComplex{points.unit, 0};
  const Finish finish(formula);
  BigStepper stepper(formula);
  for (size_t i = 0; i < points.size(); ++i) {
    BigComplex point = bigOrigin;
    point.add(WideComplex{points.x[i], points.y[i]} * points.unit);
    BigComplex z = formula.julia ? point : BigComplex(bits);
    WideComplex dz = formula.julia ? seed : WideComplex{};
    for (int64_t n = 0; n <= limit; ++n) {
      cancel.check();
      out.nanoseconds += 80 * static_cast<double>(bits);
      const WideComplex rounded = z.toWide();
      if (const double norm = rounded.norm().toDouble(); norm > formula.bailout * formula.bailout) {
        out.counts[i] = static_cast<double>(n) + finish.fraction(norm);
        if (derivative != Derivative::None) Finish::setSlope(out, i, narrowed(rounded), narrowed(dz));
        break;
      }
      if (derivative != Derivative::None)
        dz = carried(dz, rounded, formula) + (formula.julia ? WideComplex{} : seed);
      stepper.step(z, formula.julia ? juliaC : point);
    }
  }
}

}  // namespace mandelreel
