#pragma once

#include <cmath>
#include <cstddef>

namespace mandelreel {

/// A tile is a square of texels, each of them one sample or the mean of several. It repeats the first five
/// rows and columns of the next, so that the 6 × 6 texels under any pixel lie in one tile.
constexpr int kTileSide = 128, kMostTaps = 6, kTilePitch = kTileSide - (kMostTaps - 1);
constexpr size_t kTileArea = size_t{kTileSide} * kTileSide;

/// How finely the tiles sample the plane, for some `quality.samples`. Each level has texels half as wide as
/// the last.
///
/// A level is computed for the view at which it starts to take over. The frames before that show the same
/// place smaller, in their middle, and draw it from that level already: it costs no samples, and doubles the
/// harmonic mean of the samples in a pixel, from 3.2 to over 6 at a quality of 4.
struct Density {
  /// A level takes over from the last within this share of an octave.
  static constexpr double kFade = 0.16;
  /// It shows in the middle this many octaves earlier, when a pixel is 5 texels wide: all that the filter
  /// takes.
  static constexpr double kLead = 0.88;

  explicit Density(int samples) : passes((samples + 3) / 4), scale(std::sqrt(samples / (4.0 * passes))) {}

  // Texels across a pixel:
  /// As a level starts to take over.
  double finest() const { return 2.7 * scale; }
  /// As it has faded out.
  double coarsest() const { return finest() / 2 * std::exp2(-kFade); }
  /// In the deepest view, where a movie may well rest. A pan pays for all of it, and gets `samples`.
  double atRest(bool zooms) const { return (zooms ? 2.4 : 2.05) * scale; }

  int passes;  ///< samples in a texel
  double scale;
};

}  // namespace mandelreel
