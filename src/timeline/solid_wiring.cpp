#include "timeline/wire.h"

namespace mandelreel {

SolidSettings wireSolid(const Wire& wire, const Fractal& fractal) {
  SolidSettings solid;
  solid.fractal = fractal.name;
  const auto ifItHas = [&](std::string_view name, auto& field) {
    if (wire.has(name)) wire(name, field);
  };
  ifItHas("power", solid.power);
  ifItHas("c", solid.c);
  ifItHas("scale", solid.scale);
  ifItHas("min_radius", solid.minRadius);
  ifItHas("fold", solid.fold);
  ifItHas("twist", solid.twist);
  wire("iterations", solid.iterations);
  ifItHas("bailout", solid.bailout);
  wire("style", solid.style);
  wire("inside_out", solid.insideOut);
  wire("camera.position", solid.camera.position);
  wire("camera.target", solid.camera.target);
  wire("camera.up", solid.camera.up);
  wire("camera.fov", solid.camera.fov);
  wire("camera.orbit", solid.camera.orbit);
  wire("camera.roll", solid.camera.roll);
  wire("camera.aperture", solid.camera.aperture);
  wire("camera.focus", solid.camera.focus);
  wire("camera.projection", solid.camera.projection);
  wire("camera.stereo", solid.camera.stereo);
  wire("camera.eye_separation", solid.camera.eyeSeparation);
  wire("camera.eye_ratio", solid.camera.eyeRatio);
  wire("light.azimuth", solid.light.azimuth);
  wire("light.elevation", solid.light.elevation);
  wire("light.color", solid.light.color);
  wire("light.intensity", solid.light.intensity);
  wire("light.shadows", solid.light.shadows);
  wire("light.softness", solid.light.softness);
  wire("light.ambient", solid.light.ambient);
  wire("light.ambient_color", solid.light.ambientColor);
  wire("light.occlusion", solid.light.occlusion);
  wire("material.specular", solid.material.specular);
  wire("material.roughness", solid.material.roughness);
  wire("material.color_spread", solid.material.colorSpread);
  wire("background.top", solid.air.backgroundTop);
  wire("background.bottom", solid.air.backgroundBottom);
  wire("glow.strength", solid.air.glow);
  wire("glow.color", solid.air.glowColor);
  wire("fog.density", solid.air.fog);
  wire("fog.color", solid.air.fogColor);
  wire("volume.density", solid.volume.density);
  wire("volume.brightness", solid.volume.brightness);
  return solid;
}

}  // namespace mandelreel
