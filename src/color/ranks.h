#pragma once

#include <span>

#include "color/cell_curve.h"

namespace mandelreel {

/// Evenly spaced quantiles of the values that a view shows.
class Ranking {
 public:
  static constexpr size_t kIntervals = 48;

  explicit Ranking(std::vector<double> values = {});

  bool empty() const { return quantiles_.empty(); }
  double least() const { return quantiles_.front(); }
  double median() const { return quantiles_[kIntervals / 2]; }
  double greatest() const { return quantiles_.back(); }
  /// The share of the values that lie under `value`; equal ones count half.
  double rankOf(double value) const;

 private:
  std::vector<double> quantiles_;
};

/// The rank in a view that is a `share` of the way from one ranked view to the next.
CellCurve ranksBetween(const Ranking& before, const Ranking& after, double share);

}  // namespace mandelreel
