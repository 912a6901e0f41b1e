#pragma once

#include <complex>
#include <cstdint>
#include <span>

#include "core/image.h"

namespace mandelreel {

/// The rows of one layer that a frame reads. Each row ends with a copy of its first texel.
struct LayerTexels {
  const int32_t* texels = nullptr;
  int width = 0, stride = 0;
  int capacity = 0, firstSlot = 0, rows = 0;  ///< of the ring buffer
  double perStep = 0;
  double unitRow = 0;  ///< the row, counted from the first, that lies one pixel from the fixed point
};

/// How the map lies on the screen at one moment of the exposure.
struct MapPose {
  std::complex<double> point;  ///< the fixed point, in pixels from the top left, y down
  double logScale = 0;         ///< ln of a pixel's size, over its size at mid-exposure
  double angle = 0;            ///< the rotation, in turns
};

struct ResampleJob {
  std::span<const LayerTexels> layers;
  double reach = 0;
  double up = 1;  ///< −1 if the picture is flipped
};

/// A multiple of 16 wide, or reaching the picture's right edge.
struct PixelBox {
  static constexpr int kWidest = 64;

  int left = 0, top = 0, right = 0, bottom = 0;
};

/// Adds to a box of the image the mean over `poses` of what the map shows there.
void resampleMap(const ResampleJob& job, std::span<const MapPose> poses, PixelBox box, Image& image);

}  // namespace mandelreel
