#pragma once

#include "solid/view.h"

namespace mandelreel::solid {

/// Adds one sample's tone-mapped light to each of `sums`, which run row by row through the tile.
void addTileLight(const View& view, const Paint& paint, const Tile& tile, Kernels& kernels,
                  std::span<Rgb> sums);

/// The distance to the surface for each pixel, row by row; infinite for a miss.
std::vector<double> tileDepths(const View& view, const Tile& tile);

}  // namespace mandelreel::solid
