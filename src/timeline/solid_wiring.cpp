#include "timeline/wire.h"

namespace mandelreel {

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

}  // namespace mandelreel
