#pragma once

#include <cmath>
#include <cstddef>

namespace mandelreel {

/// A tile is a square of texels, each of them one sample or the mean of several. It repeats the first three
/// rows and columns of the next, so that the 4 × 4 texels under any pixel lie in one tile.
constexpr int kTileSide = 128, kTilePitch = kTileSide - 3;
constexpr size_t kTileArea = size_t{kTileSide} * kTileSide;

/// How finely the tiles sample the plane, for some `quality.samples`. Each level has texels half as wide as
/// the last.
struct Density {
  /// A level takes over from the last within this share of an octave.
  static constexpr double kFade = 0.16;

  explicit Density(int samples) : passes((samples + 3) / 4), scale(std::sqrt(samples / (4.0 * passes))) {}

  // Texels across a pixel:
  /// As a level fades in. The filter cannot take more than 3.
  double finest() const { return 2.9 * scale; }
  /// As it has faded out.
  double coarsest() const { return finest() / 2 * std::exp2(-kFade); }
  /// In the deepest view, where a movie may well rest or pan.
  double atRest() const { return 1.9 * scale; }

  int passes;  ///< samples in a texel
  double scale;
};

}  // namespace mandelreel
