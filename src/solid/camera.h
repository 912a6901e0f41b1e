#pragma once

#include <vector>

#include "core/image.h"
#include "solid/lens.h"
#include "solid/shape.h"

namespace mandelreel::solid {

/// The part of the frame that one eye sees.
struct Eye {
  int left = 0, top = 0;
  Size size;
  double side = 0;  ///< −1 for the left eye, 1 for the right, 0 for the only one
};

std::vector<Eye> eyesOf(Stereo stereo, Size frame);

class Camera {
 public:
  /// With no position in the settings, it frames `shape`.
  Camera(const CameraSettings& settings, const Shape& shape, const Eye& eye);

  /// Makes the rays start from this point of the lens. They still meet where the picture is in focus.
  void lookThrough(LensPoint point) { slant_ = {point.x * aperture_, point.y * aperture_}; }

  /// Through a point of the eye's picture, in pixels from its top left corner.
  Ray ray(double x, double y) const {
    const double across = x - size_.width / 2.0;
    const double above = size_.height / 2.0 - y;
    if (projection_ != Projection::Perspective) return sphericalRay(across, above);
    // The eyes look in parallel through one window at the target, which so lies at the depth of the screen.
    return {position_ + right_ * (eyeShift_ + slant_.x * focus_) + up_ * (slant_.y * focus_),
            normalized(forward_ + right_ * (across * pixelAngle_ - convergence_ - slant_.x) +
                       up_ * (above * pixelAngle_ - slant_.y))};
  }
  /// The radius in pixels of the disc that the whole lens makes of a point at `distance` along a ray;
  /// negative in front of the focus. A perspective view is sharp on a plane, and the others on a sphere.
  double defocus(Vec3 direction, double distance) const {
    const double depth =
        projection_ == Projection::Perspective ? distance * dot(direction, forward_) : distance;
    return aperture_ * (1 - focus_ / std::max(depth, 1e-6 * focus_)) / pixelAngle_;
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
  double focus() const { return focus_; }
  Vec3 forward() const { return forward_; }
  Vec3 right() const { return right_; }
  Vec3 up() const { return up_; }

 private:
  friend class RayGrid;
  struct Angle {
    double cosine, sine;
  };

  Angle longitudeAt(double across) const;
  Angle latitudeAt(double above) const;
  Ray equirectRay(Angle longitude, Angle latitude) const;
  Ray sphericalRay(double across, double above) const;
  /// From the eye and the place on the lens that suit `direction`; `sideways` is to its right.
  Ray headRay(Vec3 direction, Vec3 sideways) const;
  double circleCoverage(double x, double y) const;

  Projection projection_;
  Size size_;
  Vec3 position_, forward_, right_, up_;
  double targetDistance_, pixelAngle_, eyeShift_, convergence_, aperture_, focus_;
  LensPoint slant_;  ///< the place on the lens, over the focus distance
};

/// The rays through a grid of points a pixel apart. In 360°, its rows and columns share their trigonometry.
class RayGrid {
 public:
  RayGrid(const Camera& camera, double left, double top, Size size);

  Ray at(int x, int y) const {
    return longitudes_.empty() ? camera_.ray(left_ + x, top_ + y)
                               : camera_.equirectRay(longitudes_[x], latitudes_[y]);
  }

 private:
  const Camera& camera_;
  double left_, top_;
  std::vector<Camera::Angle> longitudes_, latitudes_;
};

}  // namespace mandelreel::solid
