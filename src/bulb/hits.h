#pragma once

#include "bulb/view.h"

namespace mandelreel::bulb {

/// Where a ray ends.
struct Sighting {
  double distance = std::numeric_limits<double>::infinity();  ///< infinite for a miss
  double nearness = 0;  ///< for a miss: 1 if it grazed the surface, falling to 0 at the edge of the glow
};

/// One for each of the tile's rays.
std::vector<Sighting> findSurface(const View& view, const TileRays& tile, Kernels& kernels);

}  // namespace mandelreel::bulb
