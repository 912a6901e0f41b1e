#pragma once

#include <functional>

#include "sampling/plane_scene.h"
#include "sampling/zoom_map/row_window.h"
#include "sampling/zoom_map/stretch.h"

namespace mandelreel {

/// Work that may run in any order, on any thread.
using Tasks = std::vector<std::function<void()>>;

/// The escape data of one level of a zoom map, for the rows in view. A sample depends on its place alone.
class SampleStrip {
 public:
  SampleStrip(PlaneScene& scene, const MapStretch& stretch, size_t level, Size size);

  /// Adds the tasks that compute the rows not yet held.
  void slideTo(RowRange rows, Tasks& tasks);
  void forget() { window_.forget(); }

  /// Columns from `column`, which may lie up to MapLayout::kMargin beyond either end of the circle.
  /// `logPixel` is ln of a pixel's size in the plane.
  SampleRun run(int64_t row, int column, size_t size, double logPixel) const;

 private:
  Sampler samplerOf(RowRange block);
  void compute(const Sampler& sampler, RowRange block, int firstColumn, int columns);
  /// ln of the unit of the offsets, and so of the slopes, in the block that starts at this row.
  double logUnitOf(int64_t blockRow) const { return static_cast<double>(blockRow) * level_.step + logStep_; }

  PlaneScene& scene_;
  const MapStretch& stretch_;
  size_t levelIndex_;
  const MapLayout::Level& level_;
  double logStep_ = std::log(level_.step);
  /// From a row's distance to the radius of the deepest frame that shows it, in ln.
  double logViewRadius_;
  size_t stride_ = level_.width + 2 * MapLayout::kMargin;
  std::vector<std::complex<double>> directions_;

  RowWindow window_;
  LargeVector<double> counts_;
  LargeVector<float> slopeX_, slopeY_;
};

}  // namespace mandelreel
