#pragma once

#include <optional>

#include "core/rgb.h"
#include "core/vec3.h"

namespace mandelreel {

enum class Projection { Perspective, Equirect, Fisheye };
enum class Stereo { None, TopBottom, SideBySide };
enum class BulbStyle { Surface, Volume };

/// Angles are in degrees.
struct CameraSettings {
  std::optional<Vec3> position;  ///< before `orbit` turns it; unset keeps the whole bulb in view
  Vec3 target;
  Vec3 up{0, 0, 1};
  double fov = 45, orbit = 0, roll = 0;
  Projection projection = Projection::Perspective;
  Stereo stereo = Stereo::None;
};

/// A bulb at one moment.
struct BulbSettings {
  bool julia = false;
  double power = 8;
  Vec3 c{0.35, 0.35, -0.4};
  std::optional<int> iterations;  ///< unset follows the power
  std::optional<double> bailout;  ///< unset follows the power
  BulbStyle style = BulbStyle::Surface;
  bool insideOut = false;
  CameraSettings camera;
};

}  // namespace mandelreel
