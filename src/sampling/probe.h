#pragma once

#include <vector>

#include "sampling/view.h"

namespace mandelreel {

/// A coarse grid over the view. It is the same for every picture size, and so is all that is learnt from it.
struct ProbeGrid {
  static constexpr Size kSize{32, 18};

  explicit ProbeGrid(const PlaneSpec& plane);
  Points points() const { return {unit, x, y}; }

  Wide unit;
  std::vector<double> x, y;
};

/// Moments spread evenly over the movie's zooming and over its time: one for each two octaves, within the
/// bounds. A still has one.
std::vector<double> probeTimes(const Timeline& timeline, size_t fewest, size_t most);

}  // namespace mandelreel
