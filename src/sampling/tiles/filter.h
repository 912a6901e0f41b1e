#pragma once

#include <array>
#include <complex>
#include <span>
#include <vector>

#include "core/image.h"
#include "formula/stretch.h"

namespace mandelreel {

// A tile's texels are red, green, blue and alpha in turn, as half floats or as `full` ones.

size_t texelBytes(bool full);
/// From a picture of a tile's size, with alpha.
void packTexels(const Image& light, bool full, std::byte* texels);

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

/// The tiles of one grid that a frame shows.
struct TileTable {
  int columns = 0;
  std::vector<const std::byte*> texels;  ///< row by row. The first starts at texel (0, 0) of the poses
  bool full = false;
};

/// Adds `weight` times the mean of the texels under each pixel of the box.
///
/// A texel's share is, in each direction, a trapezoid as wide as the pixel, with soft sides. So a sample
/// enters and leaves a pixel gradually, and the grain is as strong wherever the two grids meet.
void filterTiles(const TileTable& table, const Pose& pose, float weight, PixelBox box, Image& image);

}  // namespace mandelreel
