#pragma once

#include <map>
#include <memory>
#include <mutex>

#include "sampling/lazy_sampler.h"
#include "sampling/tiles/levels.h"

namespace mandelreel {

/// The samples of the tiles of one grid. Each depends on its place alone, and never on what was asked for
/// before. Safe on any thread.
class TileSource {
 public:
  TileSource(PlaneScene& scene, const Passage& passage, TexelGrid texelGrid, Size size, Density density);

  void sample(int64_t column, int64_t row, int pass, Samples& out);
  /// Where a pass's sample lies in its texel, from the middle.
  std::complex<double> offsetOf(int pass) const { return offsets_[pass]; }

  const TexelGrid grid;

 private:
  /// Of a square of tiles some pictures wide, which share a number type and a reference orbit.
  std::shared_ptr<LazySampler> samplerOf(int64_t regionColumn, int64_t regionRow);
  double toleranceAt(double count) const;

  PlaneScene& scene_;
  const Passage& passage_;
  FrameSpec deepest_;  ///< the grid's view, as deep as a frame draws from it
  Size size_;
  int64_t regionTiles_;
  std::vector<std::complex<double>> offsets_;
  std::shared_ptr<const ShadingCurve> curve_;
  CacheKey name_{"tile"};
  std::mutex mutex_;
  std::map<std::pair<int64_t, int64_t>, std::shared_ptr<LazySampler>> samplers_;
};

}  // namespace mandelreel
