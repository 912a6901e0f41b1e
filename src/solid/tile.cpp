#include "solid/tile.h"

#include <algorithm>

#include "solid/hits.h"
#include "solid/lighting.h"
#include "solid/volume.h"

namespace mandelreel::solid {
namespace {

Rgb asShown(Rgb light, Response response) {
  // A little of each channel spills into the others, so that a pure colour, too, pales when it is bright.
  const float spill = 0.01F * (light.r + light.g + light.b);
  light = light * 0.97F + Rgb{spill, spill, spill};
  return response == Response::Film ? Rgb{filmCurve(light.r), filmCurve(light.g), filmCurve(light.b)} : light;
}

std::vector<Shown> surfaceLight(const View& view, const Paint& paint, const TileRays& tile,
                                Kernels& kernels) {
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
  std::vector<Shown> colors(sightings.size());
  for (size_t i = 0, hit = 0; i < sightings.size(); ++i) {
    const auto [distance, glow] = sightings[i];
    const bool missed = std::isinf(distance);
    const Rgb sky = view.background(tile.rays[i].direction);
    const Rgb halo = glowColor * glow;
    if (missed && paint.transparent) {
      colors[i] = {halo, std::min(1.F, std::max({halo.r, halo.g, halo.b}))};
      continue;
    }
    Rgb color = missed ? sky : asShown(lit[hit++], paint.response);
    if (air.fog > 0)
      color = mix(air.fogColor.value_or(sky), color, missed ? skyThroughFog : view.throughFog(distance));
    colors[i] = {color + halo, 1};
  }
  return colors;
}

std::vector<Shown> volumeLight(const View& view, const Paint& paint, const TileRays& tile, Kernels& kernels) {
  const std::vector<CloudResult> clouds = gatherCloud(view, paint, tile.rays, kernels);
  std::vector<Shown> colors(clouds.size());
  for (size_t i = 0; i < clouds.size(); ++i) {
    const Rgb glow = asShown(clouds[i].light, paint.response);
    const float passing = clouds[i].transmittance;
    colors[i] = paint.transparent
                    ? Shown{glow, std::min(1.F, std::max({1 - passing, glow.r, glow.g, glow.b}))}
                    : Shown{glow + view.background(tile.rays[i].direction) * passing, 1};
  }
  return colors;
}

}  // namespace

void addTileLight(const View& view, const Paint& paint, const Tile& tile, Kernels& kernels,
                  std::span<Shown> sums) {
  const TileRays rays(view.camera, tile);
  const std::vector<Shown> colors =
      (view.settings.style == SolidStyle::Volume ? volumeLight : surfaceLight)(view, paint, rays, kernels);
  for (size_t i = 0; i < colors.size(); ++i) {
    Shown& sum = sums[rays.pixels[i]];
    sum = {sum.light + colors[i].light, sum.alpha + colors[i].alpha};
  }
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
