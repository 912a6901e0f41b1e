#pragma once

#include <cmath>

#include "core/decimal.h"
#include "formula/fold.h"
#include "formula/steps.h"

namespace mandelreel {

/// If |z| > |c| and |z|^(power − 1) > 2, then |z^power + c| > |z|. `constant` is |c|.
double certainEscapeRadius(double power, double constant = 0);

/// The recurrence of a plane fractal: z → fold(z)^power + c, which has kernels of its own, or else `steps`.
struct Formula {
  Fold fold = Fold::None;
  double power = 2;    ///< with `steps`, the lowest of their degrees
  bool julia = false;  ///< the point is z₀, and `c` is fixed; otherwise the point is c, and z₀ is 0
  DecimalComplex c;    ///< zero unless `julia`
  double bailout = 256;
  /// The step from z_n is entry n mod length. Empty for a plain formula; `setSteps` decides which it is.
  std::vector<FormulaStep> steps = {};

  /// Takes the simplest form of `list`, so that every spelling of a formula draws the same picture.
  void setSteps(std::vector<FormulaStep> list, double scenePower = 2);
  /// `steps`, or the one step of a plain formula.
  std::vector<FormulaStep> allSteps() const;

  bool isPlain() const { return steps.empty(); }
  bool isPlainSquare() const { return isPlain() && power == 2 && fold == Fold::None; }
  /// How many steps there are before they repeat.
  size_t phases() const { return isPlain() ? 1 : steps.size(); }
  double highestPower() const;
  bool hasWholePower() const;
  /// Whether nothing mirrors z, so that one complex number is the whole derivative.
  bool isConformal() const;
  /// Whether the plane is folded over onto itself somewhere.
  bool creases() const;
  /// Whether, away from the creases, each step takes small circles to circles. A product of z and a mirrored
  /// z does not.
  bool keepsShapes() const;
  /// Whether z and −z have the same image.
  bool isEven() const;

  /// An orbit that passes this radius never comes back.
  double escapeRadius() const;
  /// What `bailout: auto` stands for.
  double ampleBailout() const;
  /// The same text for the same recurrence, the bailout aside.
  std::string identity() const;

  friend bool operator==(const Formula&, const Formula&) = default;
};

}  // namespace mandelreel
