#pragma once

#include "media/muxer.h"
#include "media/segment_file.h"

namespace mandelreel {

/// Chooses 256 colours for all the frames, and writes them as a GIF that loops.
void writeGif(const SegmentChain& frames, const VideoSettings& video, Muxer& muxer,
              const std::function<void(double)>& onProgress);

}  // namespace mandelreel
