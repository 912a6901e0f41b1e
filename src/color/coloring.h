#pragma once

#include <cstdint>
#include <span>

#include "color/palette.h"
#include "color/shading_curve.h"

namespace mandelreel {

/// What a colouring may go by, besides the counts.
struct Placing {
  const ColorSettings& color;
  const ShadingCurve* curve;  ///< set when the period is `auto` and the colouring uses one
  double limit;               ///< of the iterations
  double length;              ///< of the colouring's list of colours
};

/// One `color.mode`: a list of colours, and the way from an escape count to one of them.
struct Coloring {
  std::vector<Rgb> (*colors)(const Palette&) = nullptr;
  /// Gives each of up to kChunk counts its place in the list. Between whole places, the colours blend.
  void (*findPlaces)(const Placing&, std::span<const double> counts, float* places) = nullptr;
  bool usesPeriod = false;   ///< so its list is a trip round the palette
  bool spansLimit = false;   ///< so the whole movie must have one limit
  bool outlinesSet = false;  ///< so it needs distances, and its colours change with the zoom
};

/// For the widest vectors that the machine has.
Coloring coloringOf(ColorMode mode);

#define MANDELREEL_DECLARE(mode, name) Coloring coloringOf##mode();
MANDELREEL_COLOR_MODES(MANDELREEL_DECLARE)
#undef MANDELREEL_DECLARE

}  // namespace mandelreel
