#pragma once

#include <array>
#include <complex>

#include "formula/stretch.h"

namespace mandelreel {

/// From a place in the picture, in pixels from its top left corner, to one on a grid, in texels.
struct Pose {
  std::complex<double> operator()(std::complex<double> pixel) const { return corner + matrix(pixel); }

  std::complex<double> corner;
  Matrix2 matrix;
};

struct PixelBox {
  static constexpr int kWidth = 64, kHeight = 32;

  std::array<std::complex<double>, 4> corners() const {
    return {std::complex<double>(left, top), std::complex<double>(right, top),
            std::complex<double>(left, bottom), std::complex<double>(right, bottom)};
  }

  int left, top, right, bottom;  ///< the last two are excluded; the sides are multiples of 16
};

}  // namespace mandelreel
