#pragma once

#include <string>
#include <vector>

#include "timeline/channels.h"
#include "timeline/view_path.h"

namespace mandelreel {

/// What is legal but probably not meant, and shows only in a scene's course. `view` is null for a bulb.
std::vector<std::string> courseWarnings(const Tracks& tracks, const Clock& clock, const Channels& channels,
                                        const ViewPath* view);

}  // namespace mandelreel
