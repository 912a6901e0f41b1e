#pragma once

#include <algorithm>
#include <numbers>
#include <optional>

#include "core/projection.h"
#include "core/rgb.h"
#include "core/vec3.h"
#include "formula/formula.h"

namespace mandelreel {

enum class SolidStyle { Surface, Volume };

/// How a camera is held where it looks nearly along `up`, and forward × up would whirl round.
struct Overhead {
  Vec3 forward;  ///< `up` or its opposite
  Vec3 right;    ///< what the camera's right would be if it looked exactly that way
};

/// Angles are in degrees.
struct CameraSettings {
  std::optional<Vec3> position;  ///< before `orbit` turns it; unset keeps the whole bulb in view
  Vec3 target;
  Vec3 up{0, 0, 1};
  double fov = 45, orbit = 0, roll = 0;
  Projection projection = Projection::Perspective;
  Stereo stereo = Stereo::None;
  std::optional<double> eyeSeparation;  ///< unset is `eyeRatio` of the distance to the target
  double eyeRatio = 0.033;
  std::optional<Overhead> overhead;
};

/// The main light keeps its place relative to the camera, so that every view is lit alike.
struct LightSettings {
  double azimuth = -50, elevation = 40;  ///< degrees to the right of the camera, and above it
  Rgb color = Rgb::fromBytes(0xff, 0xf2, 0xe0);
  double intensity = 1;
  double shadows = 1, softness = 0.3;
  Rgb ambientColor = Rgb::fromBytes(0xb8, 0xd0, 0xff);
  double ambient = 1, occlusion = 1;
};

struct MaterialSettings {
  double specular = 0.5, roughness = 0.35;
  double colorSpread = 1;  ///< multiplies how fast the orbit trap runs through the palette
};

/// What lies between and behind the surfaces.
struct AirSettings {
  Rgb backgroundTop = Rgb::fromBytes(0x1a, 0x22, 0x34), backgroundBottom = Rgb::fromBytes(0x05, 0x06, 0x0a);
  double glow = 0.3;
  Rgb glowColor = Rgb::fromBytes(0x70, 0xa8, 0xff);
  double fog = 0;               ///< optical depth at the distance of the camera's target
  std::optional<Rgb> fogColor;  ///< unset is the background
};

struct VolumeSettings {
  double density = 1, brightness = 1;
};

/// A bulb at one moment.
struct SolidSettings {
  bool julia = false;
  double power = 8;
  Vec3 c{0.35, 0.35, -0.4};
  std::optional<int> iterations;  ///< unset follows the power
  std::optional<double> bailout;  ///< unset follows the power
  SolidStyle style = SolidStyle::Surface;
  bool insideOut = false;
  CameraSettings camera;
  LightSettings light;
  MaterialSettings material;
  AirSettings air;
  VolumeSettings volume;
};

/// Where a camera stands, before `orbit`, to see all of a ball of radius `extent` at the origin within
/// `halfAngle` radians of its line of sight. For an inside-out bulb that is the origin itself.
inline Vec3 framingPosition(const SolidSettings& bulb, double extent, double halfAngle) {
  if (bulb.insideOut) return {};
  const Vec3 target = bulb.camera.target;
  return target + normalized({2.1, -2.1, 1.35}) * (1.06 * (extent + length(target)) / std::sin(halfAngle));
}

/// Near where `position: auto` puts the camera; for a keyed camera to start from.
inline Vec3 automaticPosition(const SolidSettings& bulb) {
  const double extent = std::min(certainEscapeRadius(bulb.power), 2.0);
  return framingPosition(bulb, extent, std::min(bulb.camera.fov, 120.0) * std::numbers::pi / 360);
}

}  // namespace mandelreel
