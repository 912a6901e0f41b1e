#pragma once

#include "solid/paint.h"

namespace mandelreel::solid {

/// One sample of each pixel, row by row.
std::vector<Shown> tileLight(const View& view, const Paint& paint, const Tile& tile, Kernels& kernels);

/// The distance to the surface for each pixel, row by row; infinite for a miss.
std::vector<double> tileDepths(const View& view, const Tile& tile);

}  // namespace mandelreel::solid
