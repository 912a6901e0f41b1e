#include "solid/tile.h"

#include <algorithm>

#include "solid/hits.h"
#include "solid/lighting.h"
#include "solid/volume.h"

namespace mandelreel::solid {
namespace {

/// A film's response: a slight toe, and a long shoulder on which bright colours pale.
Rgb toneMapped(Rgb light) {
  const auto curve = [](float x) { return x * (x + 0.1F) / (x * (x + 0.24F) + 0.2F); };
  const float spill = 0.01F * (light.r + light.g + light.b);
  return {curve(0.97F * light.r + spill), curve(0.97F * light.g + spill), curve(0.97F * light.b + spill)};
}

std::vector<Rgb> surfaceLight(const View& view, const Paint& paint, const TileRays& tile, Kernels& kernels) {
  const AirSettings& air = view.settings.air;
  const std::vector<Sighting> sightings = findSurface(view, tile, kernels);
  std::vector<Ray> rays;
  std::vector<double> distances;
  for (size_t i = 0; i < sightings.size(); ++i) {
    if (std::isinf(sightings[i].distance)) continue;
    rays.push_back(tile.rays[i]);
    distances.push_back(sightings[i].distance);
  }
  const std::vector<Rgb> lit = lightSurface(view, paint, rays, distances, kernels);

  // The sky is not infinitely far, or the least fog would hide it all at once.
  const float skyThroughFog = view.throughFog(16 * view.camera.targetDistance());
  const Rgb glowColor = air.glowColor * (0.25 * air.glow);
  std::vector<Rgb> colors(sightings.size());
  for (size_t i = 0, hit = 0; i < sightings.size(); ++i) {
    const auto [distance, glow] = sightings[i];
    const bool missed = std::isinf(distance);
    const Rgb sky = view.background(tile.rays[i].direction);
    Rgb color = missed ? sky : toneMapped(lit[hit++]);
    if (air.fog > 0)
      color = mix(air.fogColor.value_or(sky), color, missed ? skyThroughFog : view.throughFog(distance));
    colors[i] = color + glowColor * glow;
  }
  return colors;
}

std::vector<Rgb> volumeLight(const View& view, const Paint& paint, const TileRays& tile, Kernels& kernels) {
  const std::vector<CloudResult> clouds = gatherCloud(view, paint, tile.rays, kernels);
  std::vector<Rgb> colors(clouds.size());
  for (size_t i = 0; i < clouds.size(); ++i)
    colors[i] =
        toneMapped(clouds[i].light) + view.background(tile.rays[i].direction) * clouds[i].transmittance;
  return colors;
}

}  // namespace

void addTileLight(const View& view, const Paint& paint, const Tile& tile, Kernels& kernels,
                  std::span<Rgb> sums) {
  const TileRays rays(view.camera, tile);
  const std::vector<Rgb> colors =
      (view.settings.style == SolidStyle::Volume ? volumeLight : surfaceLight)(view, paint, rays, kernels);
  for (size_t i = 0; i < colors.size(); ++i) sums[rays.pixels[i]] = sums[rays.pixels[i]] + colors[i];
}

std::vector<double> tileDepths(const View& view, const Tile& tile) {
  Kernels kernels(view.shape, view.doubles);
  const TileRays rays(view.camera, tile);
  const std::vector<Sighting> sightings = findSurface(view, rays, kernels);
  std::vector<double> depths(sightings.size());
  for (size_t i = 0; i < sightings.size(); ++i) depths[rays.pixels[i]] = sightings[i].distance;
  return depths;
}

}  // namespace mandelreel::solid
