#pragma once

#include <span>

#include "core/wide.h"
#include "formula/samples.h"

namespace mandelreel {

/// Points as offsets from an origin, in multiples of `unit`, which is about the distance between neighbours.
/// Kernels are fastest on some 16,000 points that lie close together.
struct Points {
  Wide unit = 1;
  std::span<const double> x, y;

  size_t size() const { return x.size(); }
};

/// What one pass of a kernel is to find out.
struct Wanted {
  ChannelSet channels;
  /// The slopes come from one derivative, along x or along y. It gives kSlopeX for that direction, and
  /// kSlopeY only if the formula is conformal.
  bool alongY = false;

  bool derivative() const { return channels.hasAny(kSlopes); }
  bool trails() const { return channels.hasAny(kTrails); }
};

}  // namespace mandelreel
