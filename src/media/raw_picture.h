#pragma once

#include <cstdint>
#include <vector>

#include "core/image.h"

namespace mandelreel {

/// What the kernels found at the pixel centres, before colouring; row by row from the top left.
struct RawPicture {
  Size size;

  // The plane fractals:
  int64_t iterations = 0;
  LargeVector<int64_t> counts;   ///< -1 inside
  std::vector<float> fractions;  ///< count + fraction is continuous; in [0, 1]. Only in a detailed picture
  std::vector<float> distanceX;  ///< with distanceY, the distance estimate as a vector in pixels that points
  std::vector<float> distanceY;  ///< away from the set, y down. Only in a detailed picture, where one exists

  // The bulbs:
  std::vector<double> depths;  ///< distance from the camera; infinite for a miss
};

}  // namespace mandelreel
