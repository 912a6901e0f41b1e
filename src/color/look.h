#pragma once

#include <map>
#include <set>

#include "color/settings.h"
#include "color/shading_curve.h"
#include "core/image.h"
#include "formula/samples.h"
#include "formula/stretch.h"

namespace mandelreel {

/// What a `color` section reads, so that nothing else is computed, and no colour is worked out twice.
struct LookNeeds {
  explicit LookNeeds(const ColorSettings& color);

  ChannelSet channels;
  bool curve = false;              ///< the movie's ShadingCurve
  std::set<size_t> rankedSources;  ///< rows of layerSources()
  bool limit = false;              ///< the whole movie's, which it spreads its palette over

  // What a sample's colour changes with, besides the settings:
  bool turn = false, zoom = false;
  bool moment = false;  ///< the time, or the sample's place in the picture
};

/// The change of count, near `count`, that is just too small to see. `curve` is as in Fits.
double countTolerance(const ColorSettings& color, const ShadingCurve* curve, double count);

/// What has been fitted to the scene, as far as LookNeeds asks for it.
struct Fits {
  std::shared_ptr<const ShadingCurve> curve;
  std::map<size_t, CellCurve> ranks;  ///< by source
};

/// Everything but the palettes and the fits that decides the colours of a frame's samples.
struct Look {
  ColorSettings color;
  int64_t limit = 0;         ///< counts above it are inside
  bool transparent = false;  ///< the inside
  Size size{1, 1};
  double time = 0, logZoom = 0;  ///< log₂; both are 0 for a look that reads neither

  friend bool operator==(const Look&, const Look&) = default;
};

/// How a run of samples lies in the picture.
struct Placement {
  size_t width = 0;  ///< the run is rows of this many; a multiple of Samples::kPadding
  /// From a sample's slope to that for each pixel, y up.
  Matrix2 slopeToScreen = {};
  /// The place of the first sample, the step to the next, and that to the next row: in pixels, y down.
  std::complex<double> origin = {}, across = 1, down = {0, 1};
};

/// Rows of planes that light is added to.
struct LightRows {
  /// From the pixel (left, top) on.
  static LightRows of(Image& image, int left = 0, int top = 0) {
    LightRows rows{{}, image.stride()};
    for (int channel = 0; channel < image.planes(); ++channel)
      rows.planes[channel] = image.row(channel, top) + left;
    return rows;
  }

  std::array<float*, 4> planes;  ///< the last is alpha, or null
  size_t stride = 0;
};

}  // namespace mandelreel
