#pragma once

#include <functional>
#include <optional>
#include <string>

#include "core/image.h"
#include "schedule/frame_range.h"

namespace mandelreel {

struct FramePipeline {
  /// Called in order. Returns the rest of the frame's work, which runs beside that of other frames.
  std::function<std::function<std::string()>(int64_t frame)> prepare;
  /// Called in order, with what that work returned.
  std::function<void(int64_t frame, std::string_view bytes)> accept;
  /// How many frames may be under way at once. It bounds the memory.
  size_t width = 1;
  /// Frames that take longer than this, side by side, are drawn one at a time on all threads instead, so that
  /// a crash loses one of them and not several.
  double slowSeconds = 20;
  /// Frames that are only read back, and so say nothing about the pace.
  std::function<bool(int64_t frame)> isFree = [](int64_t) { return false; };

  /// On the calling arena's threads. Stops at the first exception, and throws it.
  void run(const std::vector<FrameRange>& ranges) const;
};

/// Enough frames to keep the threads and the encoder busy, within a fixed amount of memory.
size_t pipelineWidth(Size size, int threads);

}  // namespace mandelreel
