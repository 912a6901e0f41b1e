#pragma once

#include <string_view>
#include <vector>

#include "formula/samples.h"
#include "timeline/timeline.h"

namespace mandelreel {

/// Consecutive frames that are drawn in one way.
struct Passage {
  int64_t first = 0, end = 0;
  /// Why each frame is computed by itself; empty if they share tiles. The rest is only for those that do.
  std::string_view whyDirect;

  ChannelSet channels = {};
  std::optional<int64_t> iterations = {};  ///< the highest; unset is `auto`
  std::vector<ColorSettings> colors = {};  ///< some of those that it shows
  bool recolors = false;                   ///< the look moves, so tiles keep their samples
  bool stretchMoves = false;
  bool leads = true;  ///< there is the memory to hold each level early; see Density
  /// The samples that are new in a frame, as a share of a direct frame's, for each `stride` frames.
  std::vector<float> fresh = {};
  int64_t stride = 1;

  bool isTiled() const { return whyDirect.empty(); }
};

/// They cover the movie, in order, and depend on the scene alone.
std::vector<Passage> planPassages(const Timeline& timeline, Size size, int samples);
/// Null past the ends.
const Passage* passageOf(const std::vector<Passage>& passages, int64_t frame);

/// Whether the movie has more than 8 bits, which half floats would not quite serve.
bool needsFullFloats(const VideoSettings& video);

}  // namespace mandelreel
