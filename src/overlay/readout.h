#pragma once

#include <string>
#include <utility>
#include <vector>

#include "timeline/frame_spec.h"

namespace mandelreel {

/// The readout's labels and values, from top to bottom. `iterations` is the limit in force.
std::vector<std::pair<std::string, std::string>> readoutRows(const FrameSpec& frame, int64_t iterations,
                                                             Vec3 cameraPosition);

}  // namespace mandelreel
