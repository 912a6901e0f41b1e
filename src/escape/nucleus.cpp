// Newton's method on z_period(c) = 0 in multiprecision: c ← c − (dz/dc)⁻¹·z.
//
// Each round doubles the digits that are right. So z needs only the bits that the next error will have, and
// the derivative only as many as the round is to gain.
#include <fmt/core.h>

#include <numbers>

#include "core/parallel.h"
#include "escape/minibrot.h"
#include "escape/walker.h"

namespace mandelreel {

namespace {

/// The nucleus is found to this share of the minibrot's size, so that a dive can go on into it.
constexpr double kNucleusTolerance = 1e-15;
/// For the derivative's errors, which add up over the period.
constexpr int64_t kTangentGuardBits = 48;
/// Steps times bits. A piece then takes about a millisecond, which hides the meeting of two threads.
constexpr int64_t kPieceBits = 1 << 22;

struct NewtonRound {
  DecimalComplex step;
  WideMatrix derivative, growth;  ///< by c, and by z₁
};

/// The w for which w.re·columns[0] + w.im·columns[1] is z.
DecimalComplex solve(const std::vector<BigComplex>& columns, const BigComplex& z) {
  const int64_t bits = columns[0].bits();
  BigComplex second(bits), answer(bits);
  second.set(columns.back());
  if (columns.size() == 1) {  // a conformal map's second column is i times its first
    mpfr_swap(second.re.get(), second.im.get());
    mpfr_neg(second.re.get(), second.re.get(), MPFR_RNDN);
  }
  const auto cross = [](BigFloat& result, const BigComplex& a, const BigComplex& b) {
    mpfr_fmms(result.get(), a.re.get(), b.im.get(), a.im.get(), b.re.get(), MPFR_RNDN);
  };
  BigFloat area(bits);
  cross(area, columns[0], second);
  if (mpfr_zero_p(area.get())) return {};
  cross(answer.re, z, second);
  cross(answer.im, columns[0], z);
  for (const size_t part : {0, 1})
    mpfr_div(answer.part(part).get(), answer.part(part).get(), area.get(), MPFR_RNDN);
  return answer.toDecimal();
}

/// Some points of an orbit, rounded to the precision of its derivative.
struct OrbitPiece {
  std::vector<BigComplex> points;
  int64_t first = 0, count = 0;
};

/// Fills the piece, or walks to the period's end. False if the orbit escapes.
bool walkPiece(Walker& walker, int64_t period, OrbitPiece& piece) {
  piece.first = walker.steps;
  piece.count = std::min(std::ssize(piece.points), period - walker.steps);
  for (int64_t i = 0; i < piece.count; ++i) {
    piece.points[i].set(walker.z);
    walker.step();
    if (walker.rounded.norm() > Wide(1e6)) return false;
  }
  return true;
}

/// The columns of dz/dc: tangent ← rate(z)·tangent + its axis. Spoils the piece.
void carryOverPiece(BigStepper& stepper, OrbitPiece& piece, std::vector<BigComplex>& tangents) {
  for (int64_t i = 0; i < piece.count; ++i) {
    stepper.carry(piece.first + i, piece.points[i], tangents);
    for (size_t axis = 0; axis < tangents.size(); ++axis)
      mpfr_add_ui(tangents[axis].part(axis).get(), tangents[axis].part(axis).get(), 1, MPFR_RNDN);
  }
}

/// Good to `target`, and to `gain` bits of its own size. Nothing if the orbit escapes.
std::optional<NewtonRound> takeRound(const Formula& formula, int64_t period, const DecimalComplex& c,
                                     Wide target, int64_t gain, const WorkContext& context) {
  // A Walker leaves 40 bits for the pixels across its disc and for errors; 24 are enough here.
  const Wide radius = target * 0x1p16;
  const BigComplex zero((gain + kTangentGuardBits + 63) / 64 * 64);
  Walker walker({formula, {}, c, radius});
  // With a quarter of the bits, the derivative leaves its thread nearly idle.
  walker.fitThreads(4 * zero.bits() < walker.z.bits() ? 1 : 2);
  std::vector<BigComplex> tangents(formula.isConformal() ? 1 : 2, zero);
  BigStepper stepper(formula);

  // The derivative follows the orbit one piece behind, on another thread.
  const auto length = static_cast<size_t>(std::min(period, kPieceBits / walker.mostBits() + 1));
  OrbitPiece ahead{std::vector(length, zero)}, behind{std::vector(length, zero)};
  for (bool stays = true; walker.steps < period; std::swap(ahead, behind)) {
    context.cancel->check();
    inParallel(behind.count > 0 ? 2 : 1, [&](size_t task) {
      if (task == 0) stays = walkPiece(walker, period, ahead);
      if (task == 1) carryOverPiece(stepper, behind, tangents);
    });
    if (!stays) return std::nullopt;
  }
  carryOverPiece(stepper, behind, tangents);
  return NewtonRound{solve(tangents, walker.z), walker.disc * WideMatrix::identity(Wide(1) / radius),
                     walker.growth};
}

/// log₂ of the factor by which it changes lengths, on average.
double logScaleOf(const WideMatrix& matrix) {
  return std::log2(std::abs(matrix.scaled.determinant())) / 2 + static_cast<double>(matrix.exponent);
}

/// Near the nucleus, `period` steps are z → growth·step(z) + derivative·δc. With z in units of
/// growth^(−root), that is one step of the whole set.
Minibrot describe(const Formula& formula, int64_t period, const NewtonRound& round) {
  const FormulaStep first = formula.allSteps()[0];
  const double root = 1 / (first.degree() - 1);
  Minibrot found{
      period, {}, Wide::fromLog2(-logScaleOf(round.derivative) - root * logScaleOf(round.growth)), {}, {}};
  found.zoom = Wide(0.9) / found.size;
  if (formula.isConformal()) {
    const double turn = -std::arg(round.derivative.scaled(1)) - root * std::arg(round.growth.scaled(1));
    found.orientation.rotation = std::remainder(turn * 180 / std::numbers::pi, 360);
  } else {
    // In units of the growth G, the copy is the set of w → step(G·w) + c. Where the step mirrors nothing and
    // G
    // keeps the sense, G's turn is a turn of that set. Otherwise it makes a set of another shape.
    const auto [a, b, c, d] = round.growth.scaled.m;
    const bool onlyTurns =
        round.growth.scaled.determinant() > 0 && std::ranges::none_of(first.ops, &Op::mirrors);
    const double turn = onlyTurns ? -(1 + root) * std::atan2(c - b, a + d) : 0;
    found.orientation = Orientation::of(round.derivative.scaled.inverse() * round.growth.scaled *
                                        Matrix2::times(std::polar(1.0, turn)));
  }
  return found;
}

}  // namespace

std::optional<Minibrot> polishMinibrot(const Formula& formula, int64_t period, DecimalComplex guess,
                                       Wide error, Wide reach, const WorkContext& context) {
  constexpr int kMostRounds = 64;
  constexpr double kMargin = 0x1p-32;  // convergence may be quicker than it was foretold
  Wide tolerance, lastStep;
  for (int count = 1; count <= kMostRounds; ++count) {
    const Wide target = std::max(error * (error / reach) * kMargin, tolerance);
    const auto gain = std::max<int64_t>(16, (error / target).exponent());
    if (period * -target.exponent() > 10'000'000)
      context.status(fmt::format("period {}: Newton step {}", period, count));
    const std::optional<NewtonRound> round = takeRound(formula, period, guess, target, gain, context);
    if (!round || round->derivative.scaled.determinant() == 0 || round->growth.scaled.determinant() == 0)
      break;
    guess = guess - round->step;

    // What is left is the square of this step, in the units that the last two steps show, or else its
    // rounding.
    const Wide step = round->step.toWide().magnitude(), rounding = std::max(target, step * Wide(1, -gain));
    if (step > reach * 4) break;
    const Wide ratio = count > 1 && !lastStep.isZero() ? step / lastStep : Wide(1);
    const Wide foretold = std::max(step * ratio * ratio * 0x1p8, rounding);
    Minibrot found = describe(formula, period, *round);
    tolerance = std::min(found.size, reach) * (kNucleusTolerance / found.orientation.stretch.strength());
    // Across a crease, nothing can be foretold.
    if (std::max(formula.creases() ? step : std::min(step, foretold), rounding) <= tolerance * 1e3) {
      found.center = guess.rounded(static_cast<int64_t>(-tolerance.log10()) + 1);
      return found;
    }
    error = std::max(step * (step / reach), rounding);
    lastStep = step;
  }
  return std::nullopt;
}

}  // namespace mandelreel
