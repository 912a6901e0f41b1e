#pragma once

#include <unordered_map>

#include "timeline/channel.h"
#include "timeline/frame_spec.h"

namespace mandelreel {

/// By parameter name: all but the view of a plane fractal, which is a ViewPath.
using Channels = std::unordered_map<std::string_view, Channel>;

Channels makeChannels(const Tracks& tracks, const Clock& clock);

/// Everything that `channels` decide at a track time.
FrameSpec wireFrame(const Tracks& tracks, const Channels& channels, double time);

}  // namespace mandelreel
