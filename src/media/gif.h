#pragma once

#include "media/muxer.h"
#include "media/segment_file.h"

namespace mandelreel {

/// A GIF shows every so many frames. Its delays are in hundredths of a second, and players take a delay of
/// under two for ten.
int gifStride(FrameRate fps);

/// Chooses 256 colours for all the frames, and writes them as a GIF that loops.
void writeGif(const SegmentChain& frames, const VideoSettings& video, Muxer& muxer,
              const std::function<void(double)>& onProgress);

}  // namespace mandelreel
