// What goes into the vector code, and what comes out.
#pragma once

#include <cstdint>
#include <limits>
#include <tuple>
#include <vector>

#include "core/rgb.h"
#include "core/vec3.h"

namespace mandelreel::solid {

struct Ray {
  Vec3 origin, direction;  ///< the direction has length 1

  Vec3 at(double distance) const { return origin + direction * distance; }
};

/// What the formula says about one point.
struct FieldSample {
  /// The estimated distance to solid matter; negative within it.
  double clearance = 0;
  /// How near the orbit comes to the origin.
  double trap = 0;
};

/// A ray with a thickness, followed from `start` to `end`.
struct Cone {
  Ray ray;
  double start = 0, end = 0;
  double radius = 0;  ///< at distance 0
};

/// How cones advance. Lengths are in units of the cone's radius where it is.
struct MarchRule {
  double slope = 0;       ///< what the radius gains over distance 1
  double stopWithin = 1;  ///< a clearance under this is a hit
  double keepClear = 0;   ///< what a step leaves of the clearance
  double shortestStep = 0;
  double pastCut = 1e9;  ///< how far a step may go beyond a cut in the formula
  int mostSteps = 0;     ///< a cone that is still under way after these has hit
};

struct MarchResult {
  bool hit = false;
  /// The last place, and the one before it.
  double distance = 0, clearance = 0;
  double previousDistance = 0, previousClearance = 0;
  double closest = std::numeric_limits<float>::max();  ///< the least clearance on the way, in radii
  double closestDistance = 0;                          ///< where that was
};

/// How glowing fog clings to a surface.
struct CloudForm {
  double thickness = 0;  ///< of its brightest layer
  double density = 0;    ///< the optical depth of one thickness there
  double stride = 0.9;   ///< the length of a step there, in thicknesses
  double boldness = 0;   ///< how many times its estimated clearance a step within the set may go
  /// Scales the longest steps that the fog tries: 1 for a bulb's loose estimate, and less for a tight one.
  double looseness = 1;
};

/// The fog with its colours.
struct Cloud : CloudForm {
  static constexpr size_t kColors = 1024;
  static constexpr double kLeastTrap = 0.05;

  /// The place on the palette is colorOffset + trapSpread·log₂(trap + kLeastTrap) + depthSpread·(share
  /// absorbed).
  double colorOffset = 0, trapSpread = 0, depthSpread = 0;
  /// One trip round the palette: the square roots of red, green and blue in ten bits each. For each lane
  /// width.
  std::tuple<std::vector<int32_t>, std::vector<int64_t>> colors;
};

struct CloudResult {
  Rgb light;
  float transmittance = 1;
  float distance = 0;  ///< the mean of where the light comes from
};

/// The number type to work in, and the work done.
struct Effort {
  bool doubles = false;
  int64_t steps = 0;  ///< iterations of the formula so far, idle lanes included
};

}  // namespace mandelreel::solid
