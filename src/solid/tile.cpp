#include "solid/tile.h"

#include <algorithm>

#include "solid/hits.h"
#include "solid/lighting.h"
#include "solid/volume.h"

namespace mandelreel::solid {
namespace {

/// What lies between the camera and a surface, and behind it.
class Air {
 public:
  Air(const View& view, const Paint& paint)
      : view_(view),
        settings_(view.settings.air),
        transparent_(paint.transparent),
        // The sky is not infinitely far, or the least fog would hide it all at once.
        skyThroughFog_(view.throughFog(16 * view.camera.targetDistance())),
        skyDefocus_(view.defocus({{}, view.camera.forward()}, HUGE_VAL)),
        glowColor_(settings_.glowColor * (0.25 * settings_.glow)) {}

  Shown miss(const Ray& ray, double glow) const {
    const Rgb halo = glowColor_ * glow;
    if (transparent_) return {halo, std::min(1.F, std::max({halo.r, halo.g, halo.b})), skyDefocus_};
    const Rgb sky = view_.background(ray.direction);
    return {(settings_.fogColor ? mix(*settings_.fogColor, sky, skyThroughFog_) : sky) + halo, 1, skyDefocus_};
  }

  Shown hit(const Ray& ray, double distance, Rgb color) const {
    if (settings_.fog > 0)
      color = mix(settings_.fogColor.value_or(view_.background(ray.direction)), color, view_.throughFog(distance));
    return {color, 1, view_.defocus(ray, distance)};
  }

 private:
  const View& view_;
  const AirSettings& settings_;
  bool transparent_;
  float skyThroughFog_, skyDefocus_;
  Rgb glowColor_;
};

std::vector<Shown> surfaceLight(const View& view, const Paint& paint, const Tile& tile, Kernels& kernels) {
  const Air air(view, paint);
  const RayGrid grid = gridOf(view.camera, tile);
  SortedBlocks blocks = sortBlocks(view, tile, kernels);
  std::vector<Shown> colors(tile.size.area());
  for (const Block& block : blocks.empty)
    for (int y = block.top - tile.top; y < block.bottom - tile.top; ++y)
      for (int x = block.left - tile.left; x < block.right - tile.left; ++x)
        colors[y * tile.size.width + x] = air.miss(grid.at(x, y), 0);
  if (blocks.near.empty()) return colors;

  // The hits are moved to the front of the lists.
  TileRays near(grid, tile, std::move(blocks.near));
  std::vector<Sighting> sightings = findSurface(view, near, kernels);
  size_t hits = 0;
  for (size_t i = 0; i < sightings.size(); ++i) {
    if (std::isinf(sightings[i].distance)) {
      colors[near.pixels[i]] = air.miss(near.rays[i], sightings[i].glow);
      continue;
    }
    near.rays[hits] = near.rays[i];
    near.pixels[hits] = near.pixels[i];
    sightings[hits++] = sightings[i];
  }
  const std::vector<Rgb> lit = lightSurface(view, paint, {near.rays.data(), hits}, {sightings.data(), hits}, kernels);
  for (size_t i = 0; i < hits; ++i)
    colors[near.pixels[i]] = air.hit(near.rays[i], sightings[i].distance, paint.asShown(lit[i]));
  return colors;
}

}  // namespace

std::vector<Shown> tileLight(const View& view, const Paint& paint, const Tile& tile, Kernels& kernels) {
  return (view.settings.style == SolidStyle::Volume ? volumeLight : surfaceLight)(view, paint, tile, kernels);
}

std::vector<double> tileDepths(const View& view, const Tile& tile) {
  Kernels kernels(*view.shape, view.doubles);
  const TileRays rays(gridOf(view.camera, tile), tile, sortBlocks(view, tile, kernels).near);
  const std::vector<Sighting> sightings = findSurface(view, rays, kernels);
  std::vector<double> depths(tile.size.area(), HUGE_VAL);
  for (size_t i = 0; i < sightings.size(); ++i) depths[rays.pixels[i]] = sightings[i].distance;
  return depths;
}

}  // namespace mandelreel::solid
