#pragma once

#include <cstdint>
#include <span>
#include <string>
#include <vector>

namespace mandelreel {

/// The frames from `first` up to, but without, `end`.
struct FrameRange {
  int64_t first = 0, end = 0;

  int64_t count() const { return end - first; }
  bool contains(FrameRange other) const { return first <= other.first && other.end <= end; }
  /// As `--frames` takes it: "300:600".
  std::string toString() const { return std::to_string(first) + ":" + std::to_string(end); }
  friend bool operator==(FrameRange, FrameRange) = default;
};

int64_t frameCountOf(const std::vector<FrameRange>& ranges);

/// What `taken`, which is sorted by first frame, leaves of `whole`.
std::vector<FrameRange> gapsIn(FrameRange whole, const std::vector<FrameRange>& taken);

/// The indices, in order of time, of the ranges that cover the most frames without overlapping.
std::vector<size_t> bestCover(const std::vector<FrameRange>& ranges);

/// Cuts the ranges at every multiple of `grid`.
std::vector<FrameRange> cutOnGrid(const std::vector<FrameRange>& ranges, int64_t grid);

/// `whole` in `count` consecutive parts of about equal cost, none empty. `costs` has an entry for each frame
/// of the scene. A cut moves to a multiple of `grid` where that hardly upsets the balance, and saves a key
/// frame.
std::vector<FrameRange> splitByCost(FrameRange whole, std::span<const float> costs, int64_t count,
                                    int64_t grid);

}  // namespace mandelreel
