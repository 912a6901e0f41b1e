#include "solid/camera.h"

#include <algorithm>
#include <numbers>

namespace mandelreel::solid {
namespace {

using std::numbers::pi;

double radians(double degrees) { return degrees * pi / 180; }

Vec3 turned(Vec3 vector, Vec3 axis, double degrees) { return turnedBy(vector, axis, radians(degrees)); }

/// Also when the camera looks straight along `up`.
Vec3 rightOf(Vec3 forward, Vec3 up) {
  const Vec3 right = cross(forward, up);
  if (length(right) > 1e-9) return normalized(right);
  return normalized(cross(forward, std::abs(forward.y) < 0.9 ? Vec3{0, 1, 0} : Vec3{0, 0, 1}));
}

double shorterSide(Size size) { return std::min(size.width, size.height); }

/// Half the angle that the picture's shorter side spans, or that frames a thing well in a wider view.
double framingAngle(const CameraSettings& settings, Size size) {
  if (settings.projection == Projection::Equirect) return radians(50);
  if (settings.projection == Projection::Fisheye) return radians(std::min(settings.fov / 2, 60.0));
  return std::atan(std::tan(radians(settings.fov / 2)) * shorterSide(size) / size.height);
}

double pixelAngleOf(const CameraSettings& settings, Size size) {
  if (settings.projection == Projection::Equirect) return std::min(pi / size.height, 2 * pi / size.width);
  if (settings.projection == Projection::Fisheye) return radians(settings.fov) / shorterSide(size);
  return 2 * std::tan(radians(settings.fov / 2)) / size.height;
}

/// Where a camera stands, before `orbit`, to see all of a ball of radius `extent` at the origin within
/// `halfAngle` radians of its line of sight. The hollow is seen from within.
Vec3 framingPosition(const Shape& shape, Vec3 target, double extent, double halfAngle) {
  if (shape.insideOut) return shape.heart;
  return target + normalized({2.1, -2.1, 1.35}) * (1.06 * (extent + length(target)) / std::sin(halfAngle));
}

}  // namespace

std::vector<Eye> eyesOf(Stereo stereo, Size frame) {
  const auto [width, height] = frame;
  if (stereo == Stereo::TopBottom && height > 1)
    return {{0, 0, {width, height / 2}, -1}, {0, height / 2, {width, height - height / 2}, 1}};
  if (stereo == Stereo::SideBySide && width > 1)
    return {{0, 0, {width / 2, height}, -1}, {width / 2, 0, {width - width / 2, height}, 1}};
  return {{0, 0, frame, 0}};
}

Camera::Camera(const CameraSettings& settings, const Shape& shape, const Eye& eye)
    : projection_(settings.projection),
      size_(eye.size),
      pixelAngle_(pixelAngleOf(settings, eye.size)),
      aperture_(settings.aperture) {
  const Vec3 up = unitOr(settings.up, {0, 0, 1});
  const Vec3 unturned = settings.position.value_or(
      framingPosition(shape, settings.target, shape.extent, framingAngle(settings, size_)));
  const Vec3 offset = unturned - settings.target;
  position_ = settings.target + turned(offset, up, settings.orbit);
  targetDistance_ = length(offset) > 1e-100 ? length(offset) : 1;

  const Vec3 forward = unitOr(offset * -1, {1, 0, 0});
  forward_ = turned(forward, up, settings.orbit);
  const auto& overhead = settings.overhead;
  const Vec3 right = overhead ? carried(overhead->right, overhead->forward, forward) : rightOf(forward, up);
  right_ = turned(turned(right, up, settings.orbit), forward_, settings.roll);
  up_ = cross(right_, forward_);
  eyeShift_ = eye.side / 2 * settings.eyeSeparation.value_or(settings.eyeRatio * targetDistance_);
  convergence_ = eyeShift_ / targetDistance_;
  focus_ = settings.focus.value_or(targetDistance_);
}

Camera::Angle Camera::longitudeAt(double across) const {
  const double angle = across * 2 * pi / size_.width;
  return {std::cos(angle), std::sin(angle)};
}

Camera::Angle Camera::latitudeAt(double above) const {
  const double angle = above * pi / size_.height;
  return {std::cos(angle), std::sin(angle)};
}

Ray Camera::equirectRay(Angle longitude, Angle latitude) const {
  return headRay(
      (forward_ * longitude.cosine + right_ * longitude.sine) * latitude.cosine + up_ * latitude.sine,
      right_ * longitude.cosine - forward_ * longitude.sine);
}

Ray Camera::sphericalRay(double across, double above) const {
  if (projection_ == Projection::Equirect) return equirectRay(longitudeAt(across), latitudeAt(above));
  const double radius = std::max(std::hypot(across, above), 1e-9);
  const double angle = radius * pixelAngle_;
  const Vec3 direction =
      forward_ * std::cos(angle) + (right_ * across + up_ * above) * (std::sin(angle) / radius);
  return headRay(direction, carried(right_, forward_, direction));
}

Ray Camera::headRay(Vec3 direction, Vec3 sideways) const {
  // The head turns to face each ray. The eyes close up toward the poles, where no one heading is right.
  const Vec3 eye = position_ + cross(direction, up_) * eyeShift_;
  if (aperture_ == 0) return {eye, direction};
  const Vec3 slant = sideways * slant_.x + cross(sideways, direction) * slant_.y;
  return {eye + slant * focus_, normalized(direction - slant)};
}

double Camera::circleCoverage(double x, double y) const {
  const double radius = std::hypot(x - size_.width / 2.0, y - size_.height / 2.0);
  return std::clamp(shorterSide(size_) / 2 - radius + 0.5, 0.0, 1.0);
}

RayGrid::RayGrid(const Camera& camera, double left, double top, Size size)
    : camera_(camera), left_(left), top_(top) {
  if (camera.projection_ != Projection::Equirect) return;
  for (int x = 0; x < size.width; ++x)
    longitudes_.push_back(camera.longitudeAt(left + x - camera.size_.width / 2.0));
  for (int y = 0; y < size.height; ++y)
    latitudes_.push_back(camera.latitudeAt(camera.size_.height / 2.0 - top - y));
}

}  // namespace mandelreel::solid

mandelreel::Vec3 mandelreel::automaticPosition(const SolidSettings& settings) {
  const auto shape = solid::makeShape(settings);
  return solid::framingPosition(*shape, settings.camera.target, shape->startingExtent,
                                solid::radians(std::min(settings.camera.fov, 120.0) / 2));
}
