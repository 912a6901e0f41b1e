#include <algorithm>
#include <type_traits>

#include "timeline/wire.h"

namespace mandelreel {
namespace {

PlaneSpec wirePlane(const Wire& wire, const Fractal& fractal, const Tracks& tracks) {
  PlaneSpec plane;
  Formula& formula = plane.formula;
  formula.julia = fractal.scope == kJuliaPlane;
  double power = 2;
  wire("power", power);
  formula.setSteps(tracks.steps, power);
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

LayerSettings wireLayer(const Wire& wire, const TrackGroup& group) {
  const auto track = [&](std::string_view field) {
    return group
        .tracks[std::ranges::find(layerParameters(), field, &Parameter::name) - layerParameters().begin()];
  };
  LayerSettings layer;
  wire(track("source"), layer.source);
  wire(track("curve"), layer.curve);
  wire(track("period"), layer.period);
  wire(track("offset"), layer.offset);
  wire(track("shape"), layer.shape);
  wire(track("gain"), layer.gain);
  wire(track("soften"), layer.soften);
  wire(track("blend"), layer.blend);
  wire(track("opacity"), layer.opacity);
  layer.palette = wire.palette(track("palette"));
  return layer;
}

ColorSettings wireColor(const Wire& wire, const Tracks& tracks) {
  ColorSettings color;
  static_cast<PaletteFade&>(color) = wire.palette("color.palette").value();
  for (const TrackGroup& layer : tracks.layers) color.layers.push_back(wireLayer(wire, layer));
  color.shader = tracks.shader;
  for (const TrackGroup& group : tracks.uniforms) {
    Uniform& uniform = color.uniforms.emplace_back(Uniform{group.name, {}});
    for (const std::string_view track : group.tracks) wire(track, uniform.values.emplace_back());
  }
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

FrameSpec wireFrame(const Tracks& tracks, const Channels& channels, double time) {
  const Wire wire(channels, time);
  size_t choice = 0;
  wire("fractal", choice);
  const Fractal& fractal = kFractals[choice];
  FrameSpec frame;
  if ((fractal.scope & kPlanes) != 0) {
    frame.plane = wirePlane(wire, fractal, tracks);
  } else {
    frame.solid = wireSolid(wire, fractal);
  }
  frame.color = wireColor(wire, tracks);
  wire("overlay.readout", frame.overlay.readout);
  wire("overlay.inset", frame.overlay.inset);
  wire("quality.shutter", frame.shutter);
  return frame;
}

}  // namespace mandelreel
