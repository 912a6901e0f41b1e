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

/// The orbit of 0, with its derivative by c. That is rounded to a double's digits, and also kept whole if
/// asked.
struct Walk {
  Walk(const Formula& formula, const DecimalComplex& constant, int64_t bits, bool whole = false)
      : power(static_cast<int>(formula.power)), c(constant, bits), z(bits), scratch(bits), stepper(formula) {
    if (whole) wholeDerivative.emplace(bits);
  }

  void step(const WorkContext& context) {
    context.cancel->check();
    if (steps % 65536 == 65535) context.status(fmt::format("following an orbit: {} steps", steps));
    const WideComplex rate = wholePower(value, power - 1) * Wide(power);
    if (steps++ > 0) stretch = stretch * rate;
    derivative = derivative * rate + WideComplex{1, 0};
    if (wholeDerivative) {
      for (int i = 1; i < power; ++i) multiply(*wholeDerivative, z, scratch);
      for (BigFloat* part : {&wholeDerivative->re, &wholeDerivative->im})
        mpfr_mul_si(part->get(), part->get(), power, MPFR_RNDN);
      mpfr_add_ui(wholeDerivative->re.get(), wholeDerivative->re.get(), 1, MPFR_RNDN);
    }
    stepper.step(z, c);
    value = z.toWide();
  }
  bool escaped() const { return value.norm() > Wide(1e6); }
  /// The squared distance to the nearest c whose orbit is back at 0 now, to first order.
  Wide normToRoot() const { return value.norm() / std::max(derivative.norm(), Wide(1e-300)); }

  /// c − z / derivative, to every bit. Spoils the walk.
  DecimalComplex wholeNewtonGuess() {
    BigComplex& slope = wholeDerivative.value();
    mpfr_neg(slope.im.get(), slope.im.get(), MPFR_RNDN);
    multiply(z, slope, scratch);
    mpfr_fmma(scratch.get(), slope.re.get(), slope.re.get(), slope.im.get(), slope.im.get(), MPFR_RNDN);
    mpfr_neg(scratch.get(), scratch.get(), MPFR_RNDN);
    for (BigFloat* part : {&z.re, &z.im}) mpfr_div(part->get(), part->get(), scratch.get(), MPFR_RNDN);
    z.add(c);
    return {z.re.toDecimal(z.re.bits() / 3), z.im.toDecimal(z.re.bits() / 3)};
  }

  int power;
  BigComplex c, z;
  std::optional<BigComplex> wholeDerivative;
  BigFloat scratch;
  BigStepper stepper;
  int64_t steps = 0;
  WideComplex value, derivative;
  WideComplex stretch{1, 0};  ///< the derivative by z₁
};

struct Nucleus {
  int64_t period = 0;
  DecimalComplex center;
};

/// Newton's method on z_period(c) = 0, far enough to tell where in the view the root is. The period may turn
/// out to be a divisor of the one given.
std::optional<Nucleus> locate(const Formula& formula, Nucleus guess, Wide reach, const WorkContext& context) {
  const DecimalComplex start = guess.center;
  const Wide close = reach * 1e-9;
  for (int round = 0; round < 32; ++round) {
    Walk walk(formula, guess.center, bitsFor(reach));
    while (walk.steps < guess.period) {
      walk.step(context);
      if (walk.escaped() || walk.derivative.norm().isZero()) return std::nullopt;
      if (guess.period % walk.steps == 0 && walk.normToRoot() < close * close)
        return Nucleus{walk.steps, guess.center};
    }
    guess.center = guess.center - DecimalComplex::fromWide(walk.value / walk.derivative);
    if ((guess.center - start).toWide().magnitude() > reach * 2) break;
  }
  return std::nullopt;
}

/// Goes on with as many bits as the minibrot turns out to need.
Minibrot polish(const Formula& formula, Nucleus nucleus, Wide reach, const WorkContext& context) {
  int64_t bits = bitsFor(reach);
  for (int round = 1; round <= 64; ++round) {
    if (nucleus.period * bits > 10'000'000)
      context.status(fmt::format("period {}: Newton step {}", nucleus.period, round));
    Walk walk(formula, nucleus.center, bits, true);
    while (walk.steps < nucleus.period && !walk.escaped()) walk.step(context);
    if (walk.escaped() || walk.derivative.norm().isZero() || walk.stretch.norm().isZero()) break;

    // Near the nucleus, `period` steps are one step of the whole set, scaled by this.
    const double root = 1 / (formula.power - 1);
    const Wide size =
        Wide::fromLog2(-walk.derivative.magnitude().log2() - root * walk.stretch.magnitude().log2());
    const Wide tolerance = std::min(size, reach) * 1e-15;
    nucleus.center = walk.wholeNewtonGuess();
    if (walk.normToRoot() < tolerance * tolerance && bits >= bitsFor(tolerance) - 32) {
      const double turn = -angleOf(walk.derivative) - root * angleOf(walk.stretch);
      return {nucleus.period, nucleus.center.rounded(static_cast<int64_t>(-tolerance.log10()) + 1), size,
              Wide(0.9) / size, std::remainder(turn * 180 / std::numbers::pi, 360)};
    }
    bits = std::max(bits, bitsFor(tolerance));
  }
  throw Error(fmt::format("Newton's method does not settle on the minibrot of period {}", nucleus.period));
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
  std::optional<Nucleus> best;
  std::vector<Nucleus> outOfView;
  for (const int cells : {1, 3, 7}) {
    const Wide reach = radius * (std::hypot(aspect, 1) / cells * 1.5);
    for (int cell = 0; cell < cells * cells; ++cell) {
      const int row = cell / cells;
      const WideComplex place{aspect * ((2.0 * (cell % cells) + 1) / cells - 1), (2.0 * row + 1) / cells - 1};
      const DecimalComplex seed =
          center + DecimalComplex::fromWide(place * WideComplex{std::cos(turn), std::sin(turn)} * radius);
      Walk walk(formula, seed, bitsFor(reach));
      for (int tries = 0; tries < 24 && walk.steps < (best ? best->period - 1 : limit) && !walk.escaped();) {
        walk.step(context);
        if (walk.stretch.norm().exponent() < -200)
          break;  // deep inside a component whose nucleus is elsewhere
        if (walk.escaped() || walk.derivative.norm().isZero() || walk.normToRoot() > reach * reach) continue;
        ++tries;
        const Nucleus guess{walk.steps, seed - DecimalComplex::fromWide(walk.value / walk.derivative)};
        const auto isGuessed = [&](const Nucleus& known) {
          return known.period == guess.period &&
                 (known.center - guess.center).toWide().norm() * 16 < walk.normToRoot();
        };
        if (std::ranges::any_of(outOfView, isGuessed)) continue;
        if (const auto found = locate(formula, guess, reach, context); found && inView(found->center)) {
          best = found;
        } else if (found) {
          outOfView.push_back(*found);
        }
      }
    }
    if (best && cells > 1) break;
  }
  return best ? std::optional(polish(formula, *best, radius, context)) : std::nullopt;
}

}  // namespace mandelreel
