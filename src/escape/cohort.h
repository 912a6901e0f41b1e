#pragma once

#include <memory>

#include "escape/batch.h"
#include "escape/reference.h"
#include "escape/sweep.h"

namespace mandelreel {

/// log₂ of the smallest δ that needs no exponent: the norm of its highest power is still a normal double.
inline double logPlainFloor(const Formula& formula) { return -400 / formula.highestPower(); }

/// Lanes on their way along a track. δ is a double times 2^exponent, one exponent for all, which is 0
/// wherever plain doubles will do. That is all that depth beyond 1e308 costs.
struct Cohort {
  std::unique_ptr<Lanes> lanes;
  int64_t index = 0;                       ///< on the orbit
  int64_t exponent = 0;                    ///< of δ
  double logLargest = 0, logSmallest = 0;  ///< log₂ |δ|, the exponent included
  double logLargestC = 0;                  ///< log₂ |δc|
  double fewestIterations = 0;             ///< that any lane had at index 0
  size_t smallSize = 0;                    ///< under this, it does better to disband
};

/// Moves cohorts along a track: works out the constants of each step on the scales of the lanes.
class CohortMover {
 public:
  /// δc is the lanes' value times `cUnit`.
  CohortMover(const Formula& formula, Wide cUnit, Wanted wanted, double handoverNorm);

  /// Takes the skip if there is one. Else it takes a single step, or up to `mostSteps` while no skip could
  /// serve and no lane leaves. The result lists the lanes that have escaped, whose |δ|² is above the handover
  /// norm, or whose |z|² is under `rebaseRatio` times |δ|².
  const SweepResult& move(Cohort& cohort, const OrbitTrack& track, SkipTable::Found found, double rebaseRatio,
                          int64_t mostSteps);

  /// The exponent to keep for a δ of this size.
  int64_t exponentFor(double logDelta) const {
    return logDelta > logPlainFloor_ ? 0 : static_cast<int64_t>(std::max(logDelta, -1e12));
  }

 private:
  SkipMove skipMove(Cohort& cohort, const Skip& skip) const;
  PowerMove powerMove(Cohort& cohort, const WideComplex& reference) const;
  StepsMove stepsMove(Cohort& cohort, const Orbit& orbit);
  void carryTrails(Cohort& cohort, const Orbit& orbit, int64_t span) const;
  bool isPlain(const Cohort& cohort) const {
    return cohort.exponent == 0 && cohort.logLargest > logPlainFloor_;
  }
  ExitTest arrival(const Cohort& cohort, const Orbit& orbit, double rebaseRatio) const;

  const Formula& formula_;
  bool plainSquare_ = formula_.isPlainSquare(), trails_;
  double escapeNorm_, handoverNorm_;
  Wide cUnit_;
  double plainCUnit_ = cUnit_.toDouble();
  double logPlainFloor_ = logPlainFloor(formula_);
  std::complex<double> seed_;
  Sweeps sweeps_;
  SweepResult result_{};
  std::vector<StepsMove::Word> words_;
};

}  // namespace mandelreel
