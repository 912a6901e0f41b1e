#pragma once

#include <vector>

#include "core/image.h"
#include "solid/settings.h"

namespace mandelreel::solid {

struct Ray {
  Vec3 origin, direction;  ///< the direction has length 1

  Vec3 at(double distance) const { return origin + direction * distance; }
};

/// The part of the frame that one eye sees.
struct Eye {
  int left = 0, top = 0;
  Size size;
  double side = 0;  ///< −1 for the left eye, 1 for the right, 0 for the only one
};

std::vector<Eye> eyesOf(Stereo stereo, Size frame);

class Camera {
 public:
  /// With no position in the settings, it frames a ball of radius `extent` at the origin.
  Camera(const SolidSettings& bulb, double extent, const Eye& eye);

  /// Through a point of the eye's picture, in pixels from its top left corner.
  Ray ray(double x, double y) const {
    const double across = x - size_.width / 2.0;
    const double above = size_.height / 2.0 - y;
    if (projection_ != Projection::Perspective) return sphericalRay(across, above);
    // The eyes look in parallel through one window at the target, which so lies at the depth of the screen.
    return {
        position_ + right_ * eyeShift_,
        normalized(forward_ + right_ * (across * pixelAngle_ - convergence_) + up_ * (above * pixelAngle_))};
  }
  /// The share of a pixel centred on that point that lies within the image circle of a fisheye; else 1.
  double coverage(double x, double y) const {
    return projection_ == Projection::Fisheye ? circleCoverage(x, y) : 1;
  }
  /// The width of a pixel at distance 1.
  double pixelAngle() const { return pixelAngle_; }

  Size size() const { return size_; }
  Vec3 position() const { return position_; }
  double targetDistance() const { return targetDistance_; }
  Vec3 forward() const { return forward_; }
  Vec3 right() const { return right_; }
  Vec3 up() const { return up_; }

 private:
  Ray sphericalRay(double across, double above) const;
  double circleCoverage(double x, double y) const;

  Projection projection_;
  Size size_;
  Vec3 position_, forward_, right_, up_;
  double targetDistance_, pixelAngle_, eyeShift_, convergence_;
};

}  // namespace mandelreel::solid
