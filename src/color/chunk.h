#pragma once

#include <span>

#include "core/rgb.h"
#include "formula/samples.h"

namespace mandelreel {

/// Colours are worked out for this many samples at a time, one stage after another. That keeps each stage a
/// simple loop, and all of its numbers in the first-level cache.
constexpr size_t kChunk = 256;

struct alignas(64) ChunkColors {
  std::array<float, kChunk> r, g, b;
};

/// Up to kChunk samples, with their slopes as the screen sees them.
struct Chunk {
  SampleRun run;
  double pixelsHigh = 1;  ///< of the picture
  float sampleArea = 1;   ///< in the units that the slopes were measured in
  // Only if the run has slopes:
  alignas(64) std::array<float, kChunk> toLight, acrossLight;  ///< the unit vector in which the slope faces
  std::array<float, kChunk> pixelsAway;                        ///< the distance estimate
  std::array<float, kChunk> crowding;  ///< the square of the samples' spacing over that distance
};

/// Colours in a row, for vector code to look up and blend between.
class ColorTable {
 public:
  enum class Coding { Linear, Srgb };

  ColorTable() = default;
  /// After the last colour comes the first again if it `wraps`, and otherwise the last.
  ColorTable(std::span<const Rgb> colors, bool wraps, Coding coding) {
    entries_.reserve(colors.size() + 2);
    for (const Rgb c : colors)
      entries_.push_back(coding == Coding::Linear
                             ? Entry{c.r, c.g, c.b}
                             : Entry{linearToSrgb(c.r), linearToSrgb(c.g), linearToSrgb(c.b)});
    entries_.resize(colors.size() + 2, wraps ? entries_.front() : entries_.back());
  }

  void scale(float factor) {
    for (Entry& entry : entries_) {
      for (float& channel : entry) channel *= factor;
    }
  }

  using Entry = std::array<float, 4>;
  const Entry* entries() const { return entries_.data(); }
  /// Places run from 0 to this.
  size_t length() const { return entries_.size() - 2; }

 private:
  std::vector<Entry> entries_;
};

}  // namespace mandelreel
