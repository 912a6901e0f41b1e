#include "escape/minibrot.h"

#include <fmt/format.h>

#include <numbers>

#include "escape/big_complex.h"

namespace mandelreel {
namespace {

int64_t bitsFor(Wide distance) { return 96 - std::min<int64_t>(distance.exponent(), 0); }

/// a ← a·b
void multiply(BigComplex& a, const BigComplex& b, BigFloat& scratch) {
  mpfr_fmms(scratch.get(), a.re.get(), b.re.get(), a.im.get(), b.im.get(), MPFR_RNDN);
  mpfr_fmma(a.im.get(), a.re.get(), b.im.get(), a.im.get(), b.re.get(), MPFR_RNDN);
  mpfr_set(a.re.get(), scratch.get(), MPFR_RNDN);
}

double angleOf(const WideComplex& z) {
  return std::atan2((z.im / z.magnitude()).toDouble(), (z.re / z.magnitude()).toDouble());
}

/// The orbit of 0, with its derivative by c.
struct Walk {
  Walk(const Formula& formula, const DecimalComplex& constant, int64_t bits)
      : power(static_cast<int>(formula.power)),
        c(constant, bits),
        z(bits),
        derivative(bits),
        scratch(bits),
        stepper(formula) {}

  void step() {
    if (steps++ > 0) stretch = stretch * wholePower(value, power - 1) * Wide(power);
    for (int i = 1; i < power; ++i) multiply(derivative, z, scratch);
    for (BigFloat* part : {&derivative.re, &derivative.im})
      mpfr_mul_si(part->get(), part->get(), power, MPFR_RNDN);
    mpfr_add_ui(derivative.re.get(), derivative.re.get(), 1, MPFR_RNDN);
    stepper.step(z, c);
    value = z.toWide();
  }
  bool escaped() const { return value.norm() > Wide(1e6); }
  /// The squared distance to the nearest c whose orbit is back at 0 now, to first order.
  Wide normToRoot() const { return value.norm() / std::max(derivative.toWide().norm(), Wide(1e-300)); }

  /// c − z / derivative. Spoils the walk.
  DecimalComplex newtonGuess() {
    mpfr_neg(derivative.im.get(), derivative.im.get(), MPFR_RNDN);
    multiply(z, derivative, scratch);
    mpfr_fmma(scratch.get(), derivative.re.get(), derivative.re.get(), derivative.im.get(),
              derivative.im.get(), MPFR_RNDN);
    mpfr_neg(scratch.get(), scratch.get(), MPFR_RNDN);
    for (BigFloat* part : {&z.re, &z.im}) mpfr_div(part->get(), part->get(), scratch.get(), MPFR_RNDN);
    z.add(c);
    return {z.re.toDecimal(z.re.bits() / 3), z.im.toDecimal(z.re.bits() / 3)};
  }

  int power;
  BigComplex c, z, derivative;
  BigFloat scratch;
  BigStepper stepper;
  int64_t steps = 0;
  WideComplex value;
  WideComplex stretch{1, 0};  ///< the derivative by z₁
};

/// Newton's method on z_period(c) = 0, with as many bits as the minibrot turns out to need.
std::optional<Minibrot> refine(const Formula& formula, DecimalComplex guess, Wide reach, int64_t period,
                               const WorkContext& context) {
  int64_t bits = bitsFor(reach);
  for (int round = 1; round <= 48; ++round) {
    Walk walk(formula, guess, bits);
    Wide earlierRoot = 1e9;
    while (walk.steps < period && !walk.escaped()) {
      if (walk.steps > 0 && period % walk.steps == 0) earlierRoot = std::min(earlierRoot, walk.normToRoot());
      context.cancel->check();
      if (walk.steps % 65536 == 65535)
        context.status(fmt::format("period {}: Newton step {}", period, round));
      walk.step();
    }
    const WideComplex derivative = walk.derivative.toWide();
    const Wide step = sqrt(walk.normToRoot());
    if (walk.escaped() || derivative.norm().isZero() || walk.stretch.norm().isZero() || step > reach * 4)
      break;

    // Near the nucleus, `period` steps are one step of the whole set, scaled by this.
    const double root = 1 / (formula.power - 1);
    const Wide size = Wide::fromLog2(-derivative.magnitude().log2() - root * walk.stretch.magnitude().log2());
    const Wide tolerance = std::min(size, reach) * 1e-15;
    if (sqrt(earlierRoot) < reach * 1e-20 && earlierRoot <= walk.normToRoot() * 4)
      break;  // a divisor of the period
    guess = walk.newtonGuess();
    if (step < tolerance && bits >= bitsFor(tolerance) - 32) {
      const double turn = -angleOf(derivative) - root * angleOf(walk.stretch);
      return Minibrot{period, guess.rounded(static_cast<int64_t>(-tolerance.log10()) + 1), size,
                      Wide(0.9) / size, std::remainder(turn * 180 / std::numbers::pi, 360)};
    }
    bits = std::max(bits, bitsFor(tolerance));
  }
  return std::nullopt;
}

}  // namespace

std::optional<Minibrot> findMinibrot(const Formula& formula, const DecimalComplex& center, Wide radius,
                                     double aspect, double rotation, int64_t limit,
                                     const WorkContext& context) {
  if (formula.julia || formula.fold != Fold::None || !formula.hasWholePower()) {
    throw InputError("minibrots can be found only in `fractal: mandelbrot` at a whole power");
  }
  const double turn = rotation * std::numbers::pi / 180;
  const auto inView = [&](const DecimalComplex& point) {
    const WideComplex offset = (point - center).toWide() * WideComplex{std::cos(turn), -std::sin(turn)};
    return abs(offset.re) <= radius * aspect && abs(offset.im) <= radius;
  };

  // The orbit of a seed names the periods that have a nucleus near it. It may escape first, so other seeds
  // across the view follow, each looking only for a lower period than the best so far.
  std::optional<Minibrot> best;
  for (const int cells : {1, 3, 7}) {
    const Wide reach = radius * (std::hypot(aspect, 1) / cells * 1.5);
    for (int cell = 0; cell < cells * cells; ++cell) {
      const int row = cell / cells;
      const WideComplex place{aspect * ((2.0 * (cell % cells) + 1) / cells - 1), (2.0 * row + 1) / cells - 1};
      const DecimalComplex seed =
          center + DecimalComplex::fromWide(place * WideComplex{std::cos(turn), std::sin(turn)} * radius);
      Walk walk(formula, seed, bitsFor(reach));
      for (int tries = 0; tries < 24 && walk.steps < (best ? best->period - 1 : limit) && !walk.escaped();) {
        context.cancel->check();
        if (walk.steps % 65536 == 65535)
          context.status(fmt::format("looking for the period: past {}", walk.steps));
        walk.step();
        if (walk.stretch.norm().exponent() < -200)
          break;  // deep inside a component whose nucleus is elsewhere
        if (walk.escaped() || walk.normToRoot() > reach * reach) continue;
        ++tries;
        if (auto found = refine(formula, seed, reach, walk.steps, context); found && inView(found->center)) {
          best = std::move(found);
          if (cells == 1 && tries == 1 && walk.normToRoot() < reach * reach * 0.1) return best;
        }
      }
    }
    if (best && cells > 1) break;
  }
  return best;
}

}  // namespace mandelreel
