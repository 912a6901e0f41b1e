#pragma once

#include <vector>

namespace mandelreel {

/// Offsets from the pixel's centre (y down), and from the middle of the exposure; each in [-0.5, 0.5).
struct SampleOffset {
  double x = 0, y = 0, time = 0;
};

/// Where a pixel is sampled: evenly spread in x, in y, in the square and in time. One sample is the centre.
/// The pattern is the same in every frame, so a still picture does not sparkle.
std::vector<SampleOffset> samplePattern(int samples);

}  // namespace mandelreel
