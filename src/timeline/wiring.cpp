#include <algorithm>
#include <type_traits>

#include "timeline/wire.h"

namespace mandelreel {
namespace {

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
