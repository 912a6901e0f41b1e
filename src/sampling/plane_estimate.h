#pragma once

#include "sampling/plane_scene.h"
#include "sampling/tiles/passages.h"

namespace mandelreel {

/// Seconds for each frame on one core of the reference machine, from the work that the kernels count on
/// probes.
std::vector<float> estimatePlaneFrames(PlaneScene& scene, const std::vector<Passage>& passages, Size size,
                                       int samples);

/// A figure for each frame, drawn straight between its values at `times`, which rise.
std::vector<float> spreadOverFrames(const Timeline& timeline, const std::vector<double>& times,
                                    const std::vector<double>& values);

}  // namespace mandelreel
