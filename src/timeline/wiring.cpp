#include <algorithm>
#include <type_traits>

#include "timeline/channels.h"

namespace mandelreel {
namespace {

/// Copies a parameter's value at one time into a field of any fitting type.
class Wire {
 public:
  Wire(const Channels& channels, double time) : channels_(channels), time_(time) {}

  template <class Field>
  void operator()(std::string_view name, Field& field) const {
    assign(channels_.at(name).at(time_), field);
  }

  void palette(ColorSettings& color) const {
    const Channel& channel = channels_.at("color.palette");
    const auto [key, offset] = channel.curve().at(time_);
    const double share = offset.parts[0].toDouble();
    const size_t from = share < 0 && key > 0 ? key - 1 : key,
                 to = share > 0 ? std::min(key + 1, channel.curve().legs().size()) : key;
    assign(channel.track().keys[from].value, color.palette);
    assign(channel.track().keys[to].value, color.nextPalette);
    color.paletteMix = from == to ? 0 : std::clamp(share < 0 ? 1 + share : share, 0.0, 1.0);
  }

 private:
  static void assign(const Value& value, Vec3& field) {
    field = {value.numbers[0], value.numbers[1], value.numbers[2]};
  }
  static void assign(const Value& value, Rgb& field) { field = value.color(); }
  static void assign(const Value& value, DecimalComplex& field) { field = value.point; }
  template <class Field>
  static void assign(const Value& value, std::optional<Field>& field) {
    field.reset();
    if (!value.unset) assign(value, field.emplace());
  }
  /// Numbers, flags and enums.
  template <class Field>
  static void assign(const Value& value, Field& field) {
    if constexpr (std::is_floating_point_v<Field>) {
      field = static_cast<Field>(value.number());
    } else {
      field = static_cast<Field>(std::llround(value.number()));
    }
  }

  const Channels& channels_;
  double time_;
};

PlaneSpec wirePlane(const Wire& wire, const Fractal& fractal) {
  PlaneSpec plane;
  Formula& formula = plane.formula;
  formula.fold = fractal.fold;
  formula.julia = fractal.scope == kJuliaPlane;
  wire("power", formula.power);
  if (formula.julia) wire("c", formula.c);
  std::optional<double> bailout;
  wire("bailout", bailout);
  formula.bailout = bailout ? *bailout : formula.ampleBailout();
  wire("method", plane.method);
  wire("iterations", plane.iterations);
  wire("rotation", plane.rotation);
  wire("flip", plane.flip);
  return plane;
}

SolidSettings wireSolid(const Wire& wire, const Fractal& fractal) {
  SolidSettings bulb;
  bulb.julia = fractal.scope == kJuliabulb;
  wire("power", bulb.power);
  if (bulb.julia) wire("c", bulb.c);
  wire("iterations", bulb.iterations);
  wire("bailout", bulb.bailout);
  wire("style", bulb.style);
  wire("inside_out", bulb.insideOut);
  wire("camera.position", bulb.camera.position);
  wire("camera.target", bulb.camera.target);
  wire("camera.up", bulb.camera.up);
  wire("camera.fov", bulb.camera.fov);
  wire("camera.orbit", bulb.camera.orbit);
  wire("camera.roll", bulb.camera.roll);
  wire("camera.projection", bulb.camera.projection);
  wire("camera.stereo", bulb.camera.stereo);
  wire("camera.eye_separation", bulb.camera.eyeSeparation);
  wire("camera.eye_ratio", bulb.camera.eyeRatio);
  wire("light.azimuth", bulb.light.azimuth);
  wire("light.elevation", bulb.light.elevation);
  wire("light.color", bulb.light.color);
  wire("light.intensity", bulb.light.intensity);
  wire("light.shadows", bulb.light.shadows);
  wire("light.softness", bulb.light.softness);
  wire("light.ambient", bulb.light.ambient);
  wire("light.ambient_color", bulb.light.ambientColor);
  wire("light.occlusion", bulb.light.occlusion);
  wire("material.specular", bulb.material.specular);
  wire("material.roughness", bulb.material.roughness);
  wire("material.color_spread", bulb.material.colorSpread);
  wire("background.top", bulb.air.backgroundTop);
  wire("background.bottom", bulb.air.backgroundBottom);
  wire("glow.strength", bulb.air.glow);
  wire("glow.color", bulb.air.glowColor);
  wire("fog.density", bulb.air.fog);
  wire("fog.color", bulb.air.fogColor);
  wire("volume.density", bulb.volume.density);
  wire("volume.brightness", bulb.volume.brightness);
  return bulb;
}

ColorSettings wireColor(const Wire& wire) {
  ColorSettings color;
  wire.palette(color);
  wire("color.mode", color.mode);
  wire("color.period", color.period);
  wire("color.offset", color.offset);
  wire("color.inside", color.inside);
  wire("color.relief", color.relief);
  wire("color.light_angle", color.lightAngle);
  wire("color.exposure", color.exposure);
  return color;
}

}  // namespace

FrameSpec wireFrame(const Channels& channels, double time) {
  const Wire wire(channels, time);
  size_t choice = 0;
  wire("fractal", choice);
  const Fractal& fractal = kFractals[choice];
  FrameSpec frame;
  if ((fractal.scope & kPlanes) != 0) {
    frame.plane = wirePlane(wire, fractal);
  } else {
    frame.solid = wireSolid(wire, fractal);
  }
  frame.color = wireColor(wire);
  wire("overlay.readout", frame.overlay.readout);
  wire("overlay.inset", frame.overlay.inset);
  wire("quality.shutter", frame.shutter);
  return frame;
}

}  // namespace mandelreel
