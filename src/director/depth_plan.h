#pragma once

namespace mandelreel {

/// What to do at a pattern: go `octaves` into one of its arms and take the minibrot there.
struct Turn {
  double octaves = 0;
  /// How often the pattern is to have doubled when that minibrot is left in its turn; 0 if it ends the dive.
  int doublings = 0;
};

/// The next turn of a dive that is to end at `goal`, from a pattern at `depth`. Depths are in octaves.
///
/// With a formula of degree n, a minibrot found at depth d lies at d·n / (n − 1). On the way there, what was
/// seen at depth y comes again n-fold at d + y / n, that again at d + (d + y / n) / n, and so on.
/// The plan keeps to `usual` where it can, and goes at least `fewestOctaves` into the arm.
Turn planTurn(double depth, double goal, double degree, Turn usual, double fewestOctaves);

}  // namespace mandelreel
