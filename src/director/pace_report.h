#pragma once

#include "timeline/timeline.h"

namespace mandelreel {

/// For each leg with `pace: auto`, some lines on how its time was shared.
std::vector<std::string> describePace(const Timeline& timeline);

/// Of where the zoom is so fast that one frame has little in common with the next.
std::vector<std::string> strobeWarnings(const Timeline& timeline);

}  // namespace mandelreel
