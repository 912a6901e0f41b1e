#pragma once

#include <optional>

#include "sampling/view.h"
#include "sampling/zoom_map/layout.h"

namespace mandelreel {

/// Frames that are drawn from one zoom map.
struct MapStretch {
  int64_t first = 0, end = 0;
  Formula formula;
  DecimalComplex point;
  /// From the centre to the fixed point in the plane, in pixels. The same in every frame.
  std::complex<double> pointOffset;
  Anchor anchor;
  std::optional<int64_t> iterations;  ///< the highest of any frame; unset is `auto`
  bool slopes = false;
  bool recolored = false;  ///< whether the colours change from frame to frame
  MapLayout layout;
};

/// The stretches in which a map is less work than direct frames, in order. They depend on the scene alone.
std::vector<MapStretch> findMapStretches(const Timeline& timeline, Size size, int samples);

const MapStretch* stretchOf(const std::vector<MapStretch>& stretches, int64_t frame);

}  // namespace mandelreel
