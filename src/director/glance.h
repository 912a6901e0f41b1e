#pragma once

#include "escape/sampler.h"
#include "timeline/frame_spec.h"

namespace mandelreel {

/// What a coarse grid of points tells of a view. Nothing in it depends on the picture's size or colours.
struct Glance {
  struct Cell {
    std::complex<double> place;  ///< on the screen, in radii
    double count = -1;           ///< negative if it did not escape
    double distance = 0;         ///< from the set, in radii
    double rank = 1;             ///< the share of the cells that escape sooner
  };
  std::vector<Cell> cells;

  double low = 0, middle = 0, high = 0;  ///< counts, of the cells that escape
  // Shares of the cells:
  double inside = 0;
  double busy = 0;  ///< within a few pixels of the set
  double dust = 0;  ///< so near it that no picture resolves what is there
  /// The share of the variance of the ranks, blurred, that the distance from the middle does not explain. It
  /// is near 0 for rings.
  double figure = 0;

  /// The share of the set's edge that is dust: under a third along filaments, and near 1 where a fold has
  /// made chaos.
  double grain() const { return busy > 0 ? dust / busy : 0; }
  /// From 0 for an empty view or plain rings to 1 for a shape.
  double interest() const;
};

/// Follows the points for as long as that pays, by counted steps, and at most to `limit`.
Glance glanceAt(const PlaneSpec& plane, Size size, int64_t limit, const Anchor& anchor, OrbitCache& orbits,
                const WorkContext& context);

}  // namespace mandelreel
