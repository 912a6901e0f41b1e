#pragma once

#include "solid/view.h"

namespace mandelreel::solid {

/// Light as it will be shown, multiplied by its alpha.
struct Shown {
  Rgb light;
  float alpha = 0;
};

/// Adds one sample to each of `sums`, which run row by row through the tile.
void addTileLight(const View& view, const Paint& paint, const Tile& tile, Kernels& kernels,
                  std::span<Shown> sums);

/// The distance to the surface for each pixel, row by row; infinite for a miss.
std::vector<double> tileDepths(const View& view, const Tile& tile);

}  // namespace mandelreel::solid
