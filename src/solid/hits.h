#pragma once

#include "solid/view.h"

namespace mandelreel::solid {

/// Where a ray ends.
struct Sighting {
  double distance = std::numeric_limits<double>::infinity();  ///< infinite for a miss
  double glow = 0;  ///< for a miss, the share of the halo's full light
};

/// One for each of the tile's rays.
std::vector<Sighting> findSurface(const View& view, const TileRays& tile, Kernels& kernels);

}  // namespace mandelreel::solid
