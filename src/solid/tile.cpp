#include "solid/tile.h"

#include <algorithm>

#include "solid/hits.h"
#include "solid/lighting.h"
#include "solid/volume.h"

namespace mandelreel::solid {
namespace {

std::vector<Shown> surfaceLight(const View& view, const Paint& paint, const TileRays& tile,
                                Kernels& kernels) {
  const AirSettings& air = view.settings.air;
  const std::vector<Sighting> sightings = findSurface(view, tile, kernels);
  std::vector<Ray> rays;
  std::vector<Sighting> hits;
  rays.reserve(sightings.size());
  hits.reserve(sightings.size());
  for (size_t i = 0; i < sightings.size(); ++i) {
    if (std::isinf(sightings[i].distance)) continue;
    rays.push_back(tile.rays[i]);
    hits.push_back(sightings[i]);
  }
  const std::vector<Rgb> lit = lightSurface(view, paint, rays, hits, kernels);

  // The sky is not infinitely far, or the least fog would hide it all at once.
  const float skyThroughFog = view.throughFog(16 * view.camera.targetDistance());
  const Rgb glowColor = air.glowColor * (0.25 * air.glow);
  std::vector<Shown> colors(sightings.size());
  for (size_t i = 0, hit = 0; i < sightings.size(); ++i) {
    const double distance = sightings[i].distance;
    const bool missed = std::isinf(distance);
    const Rgb sky = view.background(tile.rays[i].direction);
    const Rgb halo = glowColor * sightings[i].glow;
    const float defocus = view.defocus(tile.rays[i], distance);
    if (missed && paint.transparent) {
      colors[tile.pixels[i]] = {halo, std::min(1.F, std::max({halo.r, halo.g, halo.b})), defocus};
      continue;
    }
    Rgb color = missed ? sky : paint.asShown(lit[hit++]);
    if (air.fog > 0)
      color = mix(air.fogColor.value_or(sky), color, missed ? skyThroughFog : view.throughFog(distance));
    colors[tile.pixels[i]] = {color + halo, 1, defocus};
  }
  return colors;
}

}  // namespace

std::vector<Shown> tileLight(const View& view, const Paint& paint, const Tile& tile, Kernels& kernels) {
  if (view.settings.style == SolidStyle::Volume) return volumeLight(view, paint, tile, kernels);
  return surfaceLight(view, paint, TileRays(view.camera, tile), kernels);
}

std::vector<double> tileDepths(const View& view, const Tile& tile) {
  Kernels kernels(*view.shape, view.doubles);
  const TileRays rays(view.camera, tile);
  const std::vector<Sighting> sightings = findSurface(view, rays, kernels);
  std::vector<double> depths(sightings.size());
  for (size_t i = 0; i < sightings.size(); ++i) depths[rays.pixels[i]] = sightings[i].distance;
  return depths;
}

}  // namespace mandelreel::solid
