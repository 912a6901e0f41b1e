#pragma once

#include "color/cell_curve.h"

namespace mandelreel {

/// How many trips round the palette an escape count lies, when the period changes with the count: the
/// integral of 1 / period. One curve serves a whole movie, so a place keeps its colour from frame to frame.
class ShadingCurve {
 public:
  struct Knot {
    double count = 0, period = 1;
  };
  /// Past the last knot, the period grows by this much for each iteration. That keeps the crowded counts near
  /// the set from turning to noise.
  static constexpr double kPeriodGrowth = 1.1;

  /// Through `knots`, which rise in count.
  explicit ShadingCurve(const std::vector<Knot>& knots);

  double tripsAt(double count) const { return table_(count); }
  double periodAt(double count) const { return 1 / (tripsAt(count + 0.5) - tripsAt(count - 0.5)); }
  /// Adds this many trips everywhere.
  void shift(double trips);
  const CellCurve& table() const { return table_; }

 private:
  CellCurve table_;
};

}  // namespace mandelreel
