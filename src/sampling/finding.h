#pragma once

#include "escape/reference.h"
#include "timeline/timeline.h"

namespace mandelreel {

/// What a probe has learnt of one moment's escape counts.
struct Finding {
  double time = 0, depth = 0;            ///< in seconds, and in halvings of the radius
  double low = 0, middle = 0, high = 0;  ///< counts; 0 if nothing escapes
  double gradient = 0;                   ///< the median, in counts for each cell of the probe's grid
};

/// With `iterations: auto`, it follows the points for as long as that pays. The work is bounded by counted
/// steps, so the result is the same on every machine.
Finding probe(const Timeline& timeline, double time, OrbitCache& orbits, const WorkContext& context);

/// Reorders `values`, which is not empty.
double quantile(std::vector<double>& values, double share);

}  // namespace mandelreel
