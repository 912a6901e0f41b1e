#pragma once

#include <complex>
#include <numbers>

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
        turn(std::polar(1.0, std::remainder(plane.rotation, 360) * std::numbers::pi / 180)),
        up(plane.flip ? -1 : 1) {}

  /// (x, y) is from the picture's top left corner; the first pixel's centre is (½, ½).
  std::complex<double> offsetOf(double x, double y) const {
    return toPlane({x - size.width / 2.0, size.height / 2.0 - y});
  }
  /// Of a direction on the screen, y up.
  std::complex<double> toPlane(std::complex<double> screen) const {
    return turn * std::complex<double>(screen.real(), up * screen.imag());
  }
  std::complex<double> toScreen(std::complex<double> offset) const {
    const std::complex<double> unturned = offset * std::conj(turn);
    return {unturned.real(), up * unturned.imag()};
  }

  Size size;
  Wide spacing;
  std::complex<double> turn;
  double up;
};

NumberType numberTypeOf(const PlaneSpec& plane, Size size);

/// Where the reference orbit of a moment starts: a landmark of the scene if one is near, so that a whole dive
/// shares one orbit; else a point of a coarse grid, which the frames of a pan share.
Anchor anchorAt(const Timeline& timeline, const PlaneSpec& plane, double time);

}  // namespace mandelreel
