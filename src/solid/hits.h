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

struct SortedBlocks {
  std::vector<Block> near, empty;  ///< those that may meet a surface or its halo, and those that see only sky
};

/// Finds the stretch that any ray of each block need search, from one cone round them all.
SortedBlocks sortBlocks(const View& view, const Tile& tile, Kernels& kernels);

/// One for each ray, of blocks that are near.
std::vector<Sighting> findSurface(const View& view, const TileRays& tile, Kernels& kernels);

}  // namespace mandelreel::solid
