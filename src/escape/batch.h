#pragma once

#include <cstdint>
#include <span>
#include <vector>

#include "core/wide.h"

namespace mandelreel {

/// Points as offsets from an origin, in multiples of `unit`, which is about the distance between neighbours.
/// Kernels are fastest on some 16,000 points that lie close together.
struct Points {
  Wide unit = 1;
  std::span<const double> x, y;

  size_t size() const { return x.size(); }
};

/// What became of each point.
struct Escapes {
  /// The orbit was caught in a cycle.
  static constexpr double kInside = -1;
  /// The limit came first. Drawn as inside.
  static constexpr double kUndecided = -2;
  /// The arrays are padded to a multiple of this, for vector code.
  static constexpr size_t kPadding = 16;

  /// The escape count, plus a fraction in [0, 1) that makes it continuous; or one of the above.
  std::vector<double> counts;
  /// The gradient of ln ln |z| for each unit of offset. It points away from the set, and the inverse of its
  /// length estimates the distance. Empty unless asked for.
  std::vector<float> slopeX, slopeY;
  /// What the batch would take on one core of the reference machine, from counted steps rather than a clock.
  double nanoseconds = 0;

  void reset(size_t points, bool slopes) {
    counts.clear();
    resize(points, slopes);
  }
  /// Leaves earlier counts as they are.
  void resize(size_t points, bool slopes) {
    nanoseconds = 0;
    const size_t padded = (points + kPadding - 1) / kPadding * kPadding;
    counts.resize(padded, kUndecided);
    slopeX.assign(slopes ? padded : 0, 0);
    slopeY.assign(slopes ? padded : 0, 0);
  }
};

/// The direction in which a kernel differentiates.
enum class Derivative { None, AlongX, AlongY };

}  // namespace mandelreel
