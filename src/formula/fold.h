#pragma once

#include <cstddef>

namespace mandelreel {

/// What happens to the real and the imaginary part of z before it is raised to the power.
struct Fold {
  enum Mirror { Keep, Negate, Positive };
  Mirror re = Keep, im = Keep;

  static const Fold None, Absolute, Conjugate;

  /// Part 0 is the real one.
  constexpr Mirror of(size_t part) const { return part == 0 ? re : im; }
  /// Whether the plane is folded over onto itself, along an axis.
  constexpr bool creases() const { return re == Positive || im == Positive; }

  friend constexpr bool operator==(Fold, Fold) = default;
};

inline constexpr Fold Fold::None{}, Fold::Absolute{Positive, Positive}, Fold::Conjugate{Keep, Negate};

}  // namespace mandelreel
