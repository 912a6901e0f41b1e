#pragma once

#include <array>
#include <vector>

#include "sampling/tiles/filter.h"
#include "sampling/tiles/levels.h"

namespace mandelreel {

/// How a picture of `size` lies on a grid.
Pose poseOn(const TexelGrid& grid, const PlaneSpec& plane, Size size);

/// How a frame lies on a grid while its shutter is open.
class ViewSweep {
 public:
  /// `views` are at the start, in the middle and at the end of the exposure.
  ViewSweep(const TexelGrid& grid, const std::array<PlaneSpec, 3>& views, Size size);

  const Pose& middle() const { return poses_[1]; }
  /// Enough poses for the fastest pixel of the box.
  size_t posesFor(PixelBox box) const;
  /// One of `count` that are spread over the exposure.
  Pose pose(size_t index, size_t count) const;
  /// The box's corners, all through the exposure.
  std::array<std::complex<double>, 12> texelsUnder(PixelBox box) const;

  /// Columns and rows of tiles; both ends are included.
  struct Range {
    int64_t left = INT64_MAX, top = INT64_MAX, right = INT64_MIN, bottom = INT64_MIN;
  };
  Range tilesUnder(PixelBox box) const;
  /// Counts texels from this one from now on.
  void moveOriginTo(std::complex<double> texel);

 private:
  /// In pixels, from the middle of the exposure to one end.
  double travelOf(PixelBox box, size_t end) const;

  std::array<Pose, 3> poses_;
};

}  // namespace mandelreel
