#pragma once

#include <complex>
#include <functional>

#include "escape/sampler.h"
#include "formula/stretch.h"

namespace mandelreel {

/// Where a tile's samples lie, and how true they must be.
struct TileRequest {
  Wide unit;
  Matrix2 basis;
  std::complex<double> corner;  ///< the first sample is at unit·basis(corner) from the sampler's origin
  ChannelSet channels;
  bool insideHasNoHoles = false;  ///< as the maximum principle says of a formula that does not fold
  /// The change of count, near a count, that is just too small to see.
  std::function<double(double)> tolerance;
};

/// The samples of a tile, row by row. Every fourth in each direction is computed. Then the spacing is halved
/// twice, and a new point is computed only where its neighbours show detail; elsewhere it is interpolated.
///
/// A point counts as smooth if its second differences are under 8 times the tolerance. Even a straight line
/// would then err by less than the tolerance, and the cubic that is used errs by far less. The count goes
/// like the logarithm of the distance from the set, so a filament that passes between two points still bends
/// it at both.
void sampleTile(const Sampler& sampler, const TileRequest& request, Samples& tile);

}  // namespace mandelreel
