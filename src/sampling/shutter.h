#pragma once

#include "sampling/sample_pattern.h"
#include "timeline/timeline.h"

namespace mandelreel {

/// A part of the time for which the shutter is open, and the samples of each pixel that are taken in it.
struct ShutterMoment {
  FrameSpec frame;
  std::vector<SampleOffset> offsets;
};

/// The scene at a `share` of the exposure of `frame`, from −½ to ½.
FrameSpec duringExposure(const Timeline& timeline, const FrameSpec& frame, double share);

/// Shares a pixel's `samples` among moments spread evenly over the exposure. Without a shutter there is one.
/// Each moment needs its own view, colours and perhaps orbit, so many samples share `mostMoments`.
std::vector<ShutterMoment> shutterMoments(const Timeline& timeline, const FrameSpec& frame, int samples,
                                          int mostMoments = 64);

}  // namespace mandelreel
