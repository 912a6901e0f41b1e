#include "escape/multiprecision_kernel.h"

#include "escape/big_complex.h"
#include "escape/direct_ending.h"
#include "escape/linear_step.h"

namespace mandelreel {

void iterateInMultiprecision(const DirectJob& job, const DecimalComplex& origin, const Points& points,
                             Wanted wanted, Samples& out, const Cancel& cancel) {
  constexpr int64_t kSpareBits = 64;
  constexpr double kNanosecondsPerBit = 80;  // of a step with a real power
  const Formula& formula = job.formula;
  out.reset(points.size(), wanted.channels);
  // A Julia view that passes near 0 is raised to the power there.
  const double depth = -std::min(points.unit.log2(), 0.0) * (formula.julia ? formula.highestPower() : 1);
  const int64_t bits = static_cast<int64_t>(depth) + kSpareBits;
  const BigComplex bigOrigin(origin, bits), juliaC(formula.c, bits);
  const WideComplex seed = wanted.alongY ? WideComplex{0, points.unit} : WideComplex{points.unit, 0};
  const std::span<DirectEnding> endings = threadEndings(formula, points.size(), wanted);
  BigStepper stepper(formula);
  for (uint32_t i = 0; i < points.size(); ++i) {
    BigComplex point = bigOrigin;
    point.add(WideComplex{points.x[i], points.y[i]} * points.unit);
    BigComplex z = formula.julia ? point : BigComplex(bits);
    WideComplex dz = formula.julia ? seed : WideComplex{};
    Trail trail;
    for (int64_t n = 0; n <= job.limit; ++n) {
      cancel.check();
      out.nanoseconds += kNanosecondsPerBit * static_cast<double>(bits);
      const WideComplex rounded = z.toWide();
      if (rounded.norm().toDouble() > formula.bailout * formula.bailout) {
        endings[n % endings.size()].add(i, static_cast<double>(n), narrowed(rounded), narrowed(dz), trail);
        break;
      }
      trail.add(narrowed(rounded));
      if (wanted.derivative())
        dz = linearise(stepper.stepAt(n), rounded).rate(dz) + (formula.julia ? WideComplex{} : seed);
      stepper.step(n, z, formula.julia ? juliaC : point);
    }
  }
  for (DirectEnding& ending : endings) ending.run(job, points, out, cancel);
}

}  // namespace mandelreel
