#pragma once

#include <array>
#include <complex>
#include <span>
#include <vector>

#include "core/image.h"
#include "formula/stretch.h"
#include "sampling/tiles/window.h"

namespace mandelreel {

// A tile's texels are red, green, blue and alpha in turn, as half floats or as `full` ones.

size_t texelBytes(bool full);
/// From a picture of a tile's size, with alpha.
void packTexels(const Image& light, bool full, std::byte* texels);

/// Those of a tile that has no light.
const std::byte* blankTexels();

/// The tiles of one grid that a frame shows.
struct TileTable {
  int columns = 0;
  std::vector<const std::byte*> texels;  ///< row by row. The first starts at texel (0, 0) of the poses
  bool full = false;
};

/// One grid's part in a box of pixels, at one moment.
struct Exposure {
  const TileTable& table;
  const Window& window;
  Pose pose;
  float share;  ///< of the frame's time
};

/// Sets each pixel of the box to the sum, over the exposures, of the mean of the texels under it, weighted by
/// the window and the share.
///
/// A texel's part in that mean is, in each direction, a trapezoid as wide as the pixel, with soft sides. So a
/// sample enters and leaves a pixel gradually, and the grain is as strong wherever the two grids meet.
void filterTiles(std::span<const Exposure> exposures, PixelBox box, Image& image);

}  // namespace mandelreel
