#pragma once

#include "solid/view.h"

namespace mandelreel::solid {

/// Where a ray ends.
struct Sighting {
  double distance = std::numeric_limits<double>::infinity();  ///< infinite for a miss
  double glow = 0;  ///< for a miss, the share of the halo's full light
  /// Where the formula's cut has left a face, the clearance jumps there; this lies between its two sides.
  /// Else 0.
  double midJump = 0;
};

/// One for each of the tile's rays.
std::vector<Sighting> findSurface(const View& view, const TileRays& tile, Kernels& kernels);

}  // namespace mandelreel::solid
