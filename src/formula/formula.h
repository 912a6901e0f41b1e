#pragma once

#include <cmath>

#include "core/decimal.h"
#include "formula/fold.h"

namespace mandelreel {

/// If |z| > |c| and |z|^(power − 1) > 2, then |z^power + c| > |z|. `constant` is |c|.
double certainEscapeRadius(double power, double constant = 0);

/// The recurrence z → fold(z)^power + c of a plane fractal.
struct Formula {
  Fold fold = Fold::None;
  double power = 2;
  bool julia = false;  ///< the point is z₀, and `c` is fixed; otherwise the point is c, and z₀ is 0
  DecimalComplex c;    ///< zero unless `julia`
  double bailout = 256;

  bool hasWholePower() const { return power == std::floor(power); }
  /// An orbit that passes this radius never comes back.
  double escapeRadius() const;
  /// What `bailout: auto` stands for.
  double ampleBailout() const;
  friend bool operator==(const Formula&, const Formula&) = default;
};

}  // namespace mandelreel
