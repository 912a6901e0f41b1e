#pragma once

#include <optional>
#include <string_view>
#include <utility>

#include "core/projection.h"
#include "core/rgb.h"
#include "core/vec3.h"

namespace mandelreel {

enum class SolidStyle { Surface, Volume };

/// How a camera is held where it looks nearly along `up`, and forward × up would whirl round.
struct Overhead {
  Vec3 forward;  ///< `up` or its opposite
  Vec3 right;    ///< what the camera's right would be if it looked exactly that way
};

/// Angles are in degrees.
struct CameraSettings {
  std::optional<Vec3> position;  ///< before `orbit` turns it; unset keeps the whole solid in view
  Vec3 target;
  Vec3 up{0, 0, 1};
  double fov = 45, orbit = 0, roll = 0;
  Projection projection = Projection::Perspective;
  Stereo stereo = Stereo::None;
  std::optional<double> eyeSeparation;  ///< unset is `eyeRatio` of the distance to the target
  double eyeRatio = 0.033;
  double aperture = 0;          ///< the lens's radius, as a share of the focus distance
  std::optional<double> focus;  ///< unset is the distance to the target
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

/// A solid at one moment. Each shape reads only its own numbers.
struct SolidSettings {
  std::string_view fractal = "mandelbulb";  ///< of static text
  double power = 8;
  Vec3 c{0.35, 0.35, -0.4};
  double scale = 2, minRadius = 0.5, fold = 1;
  Vec3 twist;                     ///< degrees about x, y and z
  std::optional<int> iterations;  ///< unset follows the shape and the view
  std::optional<double> bailout;  ///< unset follows the shape
  SolidStyle style = SolidStyle::Surface;
  bool insideOut = false;
  CameraSettings camera;
  LightSettings light;
  MaterialSettings material;
  AirSettings air;
  VolumeSettings volume;

  bool isBulb() const { return fractal.ends_with("bulb"); }
  /// The key that says most about the shape, for a label.
  std::pair<const char*, double> leadingNumber() const {
    return isBulb() ? std::pair("power", power) : std::pair("scale", scale);
  }
};

/// Near where `position: auto` puts the camera; for a keyed camera to start from.
Vec3 automaticPosition(const SolidSettings& settings);

}  // namespace mandelreel
