#pragma once

#include <complex>

#include "core/image.h"
#include "escape/sampler.h"
#include "timeline/timeline.h"

namespace mandelreel {

/// Between a picture's pixels and the plane. Offsets in the plane are from the centre, in multiples of
/// `spacing`.
struct View {
  View(const PlaneSpec& plane, Size pictureSize)
      : size(pictureSize),
        spacing(plane.radius * (2.0 / size.height)),
        toPlane(plane.orientation().matrix()),
        toScreen(toPlane.inverse()) {}

  /// (x, y) is from the picture's top left corner; the first pixel's centre is (½, ½).
  std::complex<double> offsetOf(double x, double y) const {
    return toPlane({x - size.width / 2.0, size.height / 2.0 - y});
  }
  /// From a gradient for each unit of offset to that for each pixel.
  Matrix2 slopeToScreen() const { return toPlane.transposed(); }

  Size size;
  Wide spacing;
  Matrix2 toPlane, toScreen;  ///< of directions, with y up on the screen
};

NumberType numberTypeOf(const PlaneSpec& plane, Size size);

/// Where the reference orbit of a moment starts: a landmark of the scene if one is near, so that a whole dive
/// shares one orbit; else a point of a coarse grid, which the frames of a pan share.
Anchor anchorAt(const Timeline& timeline, const PlaneSpec& plane, double time);

}  // namespace mandelreel
