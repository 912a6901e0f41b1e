#pragma once

#include <functional>
#include <memory>
#include <string_view>

#include "core/cancel.h"
#include "media/movie_format.h"

namespace mandelreel {

/// The frames in ten seconds.
int64_t longestSegment(FrameRate fps);

/// Encodes consecutive frames into a segment: packets that need no other frame, and join without re-encoding.
class SegmentEncoder {
 public:
  using Sink = std::function<void(std::string_view)>;

  /// `format` is not a sequence. `sink` receives the segment's bytes in order.
  SegmentEncoder(const MovieFormat& format, int threads, Sink sink, const Cancel& cancel = Cancel::never());
  ~SegmentEncoder();

  /// Takes what MovieFormat::pack made.
  void add(std::string_view frame);
  void finish();

 private:
  struct State;
  std::unique_ptr<State> state_;
};

}  // namespace mandelreel
