#pragma once

#include <algorithm>
#include <optional>
#include <span>

#include "core/image.h"
#include "sampling/tiles/pose.h"

namespace mandelreel {

/// A grid's weight at each of its texels: one value outside a view, and another well inside it.
struct Window {
  /// The share of the way from the view's edge to its middle over which the weight changes.
  static constexpr double kRamp = 0.08;

  /// `view` lays a picture of `size` on the grid.
  Window(const Pose& view, Size size, float weightOutside, float weightInside)
      : outside(weightOutside), inside(weightInside) {
    place.matrix = Matrix2{{2.0 / size.width, 0, 0, 2.0 / size.height}} * view.matrix.inverse();
    place.corner = -place.matrix(view.corner) - std::complex(1.0, 1.0);
  }

  /// The weight between these texels, if it is sure to be the same all over.
  std::optional<float> weightAmong(std::span<const std::complex<double>> texels) const {
    if (outside == inside) return inside;
    double left = HUGE_VAL, top = HUGE_VAL, right = -HUGE_VAL, bottom = -HUGE_VAL;
    for (const std::complex<double> texel : texels) {
      const std::complex<double> at = place(texel);
      left = std::min(left, at.real());
      top = std::min(top, at.imag());
      right = std::max(right, at.real());
      bottom = std::max(bottom, at.imag());
    }
    if (std::max({left, top, -right, -bottom}) >= 1) return outside;
    if (std::max({-left, -top, right, bottom}) <= 1 - kRamp) return inside;
    return std::nullopt;
  }

  Pose place;  ///< from texels to the view, which spans −1 to 1 both ways
  float outside, inside;
};

}  // namespace mandelreel
