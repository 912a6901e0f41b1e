#pragma once

#include "escape/reference.h"

namespace mandelreel {

/// Follows one point by perturbation, with its whole derivative, for searches that look at the orbit on its
/// way. It skips only where a whole disc about the point may, so it stops at every step at which that disc
/// nears 0.
class Scout {
 public:
  /// `offset` is from the reference's centre. The formula and the reference must outlive it.
  Scout(const Formula& formula, const Reference& reference, const WideComplex& offset, Wide discRadius);

  /// One step or one skip, not past iteration `limit`.
  void advance(int64_t limit);
  /// Far enough out for no root to be near.
  bool hasEscaped() const { return z.norm() > Wide(1e6); }
  /// Whether it is being drawn into a cycle.
  bool isCaught() const { return growth_.logSize() < -100; }

  int64_t steps = 0;
  WideComplex z;
  WideMatrix derivative;  ///< by the point

 private:
  const Formula& formula_;
  const Reference& reference_;
  std::vector<FormulaStep> steps_ = formula_.allSteps();
  const OrbitTrack* track_ = reference_.first.get();
  int64_t index_ = 0;
  WideComplex delta_, deltaC_;
  WideMatrix growth_ = WideMatrix::identity();
  double logRadius_;
};

}  // namespace mandelreel
