#pragma once

#include <cmath>

#include "core/decimal.h"
#include "core/fold.h"

namespace mandelreel {

/// The recurrence z → fold(z)^power + c of a plane fractal.
struct Formula {
  Fold fold = Fold::None;
  double power = 2;
  bool julia = false;  ///< the point is z₀, and `c` is fixed; otherwise the point is c, and z₀ is 0
  DecimalComplex c;    ///< zero unless `julia`
  double bailout = 256;

  bool hasWholePower() const { return power == std::floor(power); }
  friend bool operator==(const Formula&, const Formula&) = default;
};

}  // namespace mandelreel
