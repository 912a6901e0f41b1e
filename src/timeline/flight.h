#pragma once

#include "core/wide.h"

namespace mandelreel {

/// A point on a straight way, measured from the nearer end so that it is exact there at any depth.
struct WayPoint {
  bool fromEnd = false;
  Wide share;
};

/// The shortest way between two views as the eye measures it: out, across and in again. See van Wijk and
/// Nuij, "Smooth and efficient zooming and panning" (2003). Here ρ² is 2, and a view's width is twice its
/// radius.
class Flight {
 public:
  /// All above zero.
  Flight(Wide distance, Wide startRadius, Wide endRadius);

  /// `progress` runs from 0 to 1.
  Wide radiusAt(double progress) const;
  WayPoint wayPointAt(double progress) const;

 private:
  Wide distance_, startRadius_, endRadius_;
  double startAngle_, endAngle_;  ///< the paper's r₀ and r₁
};

}  // namespace mandelreel
