#pragma once

#include <vector>

#include "core/image.h"
#include "escape/batch.h"
#include "timeline/timeline.h"

namespace mandelreel {

/// A coarse grid over the view. It is the same for every picture size, and so is all that is learnt from it.
struct ProbeGrid {
  static constexpr Size kSize{32, 18};

  explicit ProbeGrid(const PlaneSpec& plane, Size size = kSize);

  Points points() const { return {unit, x, y}; }

  Wide unit;
  std::vector<double> x, y;
};

/// A stretch of the movie with no hard cut in it. Both ends belong to it.
struct Shot {
  double start = 0, end = 0;
};

/// In order; never empty.
std::vector<Shot> shotsOf(const Timeline& timeline);
/// The index of the one that holds `time`, or of the nearest.
size_t shotAt(const std::vector<Shot>& shots, double time);

/// Moments spread evenly over a shot's zooming and over its time: `fewest`, and `perOctave` more for each
/// octave, up to `most`. A still has one.
std::vector<double> probeTimes(const Timeline& timeline, Shot shot, size_t fewest, size_t most,
                               double perOctave = 0.5);
/// The same over the whole movie.
std::vector<double> probeTimes(const Timeline& timeline, size_t fewest, size_t most);

}  // namespace mandelreel
