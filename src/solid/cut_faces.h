// A bulb whose power is not whole is torn where φ wraps round, and at every place that an orbit takes there.
// On the face of such a cut the clearance jumps, so its differences are no gradient: they give one of a few
// directions, by which taps happen to lie behind the face, and the face sparkles. Its normal is found by
// geometry instead.
#pragma once

#include <optional>

#include "solid/hits.h"

namespace mandelreel::solid {

struct CutFace {
  size_t hit = 0;              ///< which of the hits lies on it
  std::optional<Vec3> normal;  ///< unset at the face's rim
  double trapBefore = 0, trapBehind = 0;
};

/// For those of `hits` that have a jump. There is a ray for each hit.
std::vector<CutFace> findCutFaces(const View& view, std::span<const Ray> rays, std::span<const Sighting> hits,
                                  Kernels& kernels);

}  // namespace mandelreel::solid
