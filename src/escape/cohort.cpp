#include "escape/cohort.h"

namespace mandelreel {

CohortMover::CohortMover(const Formula& formula, Wide cUnit, bool derivative, std::complex<double> seed,
                         double handoverNorm)
    : fold_(formula.fold),
      power_(static_cast<int>(formula.power)),
      escapeNorm_(formula.bailout * formula.bailout),
      handoverNorm_(handoverNorm),
      cUnit_(cUnit),
      seed_(seed),
      sweeps_(chooseSweeps(derivative)) {}

const SweepResult& CohortMover::move(Cohort& cohort, const Orbit& orbit, SkipTable::Found found,
                                     double rebaseRatio) {
  const auto run = [&](auto sweep, const auto& constants) {
    cohort.index += found.span;
    sweep(*cohort.lanes, constants, arrival(cohort, orbit, rebaseRatio), seed_, result_);
  };
  if (found.skip != nullptr) {
    run(sweeps_.skip, skipMove(cohort, *found.skip));
  } else if (power_ == 2 && fold_ == Fold::None && cohort.exponent == 0 &&
             cohort.logLargest > logPlainFloor_) {
    run(sweeps_.square, SquareMove{2.0 * orbit.points[cohort.index], plainCUnit_});
  } else {
    run(sweeps_.power, powerMove(cohort, orbit.at(cohort.index)));
  }
  const auto exponent = static_cast<double>(cohort.exponent);
  cohort.logLargest = roughLog2(result_.largestNorm) / 2 + 0.05 + exponent;
  cohort.logSmallest = roughLog2(result_.smallestNorm) / 2 + exponent;
  return result_;
}

SkipMove CohortMover::skipMove(Cohort& cohort, const Skip& skip) const {
  const int64_t before = cohort.exponent;
  cohort.exponent = exponentFor(std::max(static_cast<double>(skip.a.exponent) + cohort.logLargest,
                                         static_cast<double>(skip.b.exponent) + cohort.logLargestC));
  const double scaleA = powerOfTwo(skip.a.exponent + before - cohort.exponent);
  const double scaleB = cUnit_.toDouble(skip.b.exponent - cohort.exponent);
  SkipMove move;
  for (size_t i = 0; i < 4; ++i) {
    move.a[i] = skip.a.m[i] * scaleA;
    move.b[i] = skip.b.m[i] * scaleB;
  }
  for (size_t n = 0; n < Skip::kTerms; ++n) {
    move.k[n] = skip.k[n] * powerOfTwo(std::min<int64_t>(
                                (before - skip.curveExponent) * static_cast<int64_t>(n + 1), 900));
  }
  return move;
}

PowerMove CohortMover::powerMove(Cohort& cohort, const WideComplex& reference) const {
  const int64_t before = cohort.exponent;
  PowerMove move;
  move.power = power_;
  for (size_t part = 0; part < 2; ++part) {
    const Wide value = part == 0 ? reference.re : reference.im;
    move.sign[part] = fold_.signOf(part, value.mantissa());
    move.mirror[part] = fold_.of(part) == Fold::Positive ? -2 * abs(value).toDouble(-before) : -HUGE_VAL;
  }
  // Z and z share the scale of the larger of Z and δ.
  const int64_t shared =
      std::max({reference.re.exponent(), reference.im.exponent(), static_cast<int64_t>(cohort.logLargest)});
  const int64_t growth = shared * (power_ - 1);
  cohort.exponent =
      exponentFor(std::max(static_cast<double>(growth) + cohort.logLargest, cohort.logLargestC));
  move.reference = {move.sign[0] * reference.re.toDouble(-shared),
                    move.sign[1] * reference.im.toDouble(-shared)};
  move.toReference = powerOfTwo(before - shared);
  move.scale = powerOfTwo(growth + before - cohort.exponent);
  move.cScale = cUnit_.toDouble(-cohort.exponent);
  return move;
}

ExitTest CohortMover::arrival(const Cohort& cohort, const Orbit& orbit, double rebaseRatio) const {
  if (cohort.exponent == 0) return {orbit.points[cohort.index], escapeNorm_, rebaseRatio, handoverNorm_};
  const WideComplex reference = orbit.at(cohort.index);
  const double scaledEscape = escapeNorm_ * powerOfTwo(-cohort.exponent) * powerOfTwo(-cohort.exponent);
  // Where δ is negligible, the reference decides for all.
  const bool negligible = cohort.exponent < -100;
  return {{reference.re.toDouble(-cohort.exponent), reference.im.toDouble(-cohort.exponent)},
          !negligible                                           ? scaledEscape
          : std::norm(orbit.points[cohort.index]) > escapeNorm_ ? -1
                                                                : HUGE_VAL,
          rebaseRatio,
          HUGE_VAL};
}

}  // namespace mandelreel
