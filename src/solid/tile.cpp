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
    return {(settings_.fogColor ? mix(*settings_.fogColor, sky, skyThroughFog_) : sky) + halo, 1,
            skyDefocus_};
  }

  Shown hit(const Ray& ray, double distance, Rgb color) const {
    if (settings_.fog > 0)
      color = mix(settings_.fogColor.value_or(view_.background(ray.direction)), color,
                  view_.throughFog(distance));
    return {color, 1, view_.defocus(ray, distance)};
  }

 private:
  const View& view_;
  const AirSettings& settings_;
  bool transparent_;
  float skyThroughFog_, skyDefocus_;
  Rgb glowColor_;
};

void paintSky(const View& view, const Air& air, const RayGrid& grid, const Tile& tile, const Block& block,
              std::vector<Shown>& colors) {
  const int left = block.left - tile.left, top = block.top - tile.top;
  const int width = block.right - block.left, height = block.bottom - block.top;
  const auto skyAt = [&](int x, int y) { return air.miss(grid.at(left + x, top + y), 0); };
  const auto pixel = [&](int x, int y) -> Shown& { return colors[(top + y) * tile.size.width + left + x]; };
  // Over a block of this many radians, the gradient is linear to 1e-4 of its range.
  constexpr double kNarrow = 0.012;
  if (view.camera.pixelAngle() * (Tile::kBlock - 1) > kNarrow || width < 2 || height < 2) {
    for (int y = 0; y < height; ++y)
      for (int x = 0; x < width; ++x) pixel(x, y) = skyAt(x, y);
    return;
  }
  Shown sky = skyAt(0, 0);
  const Rgb topLeft = sky.light, topRight = skyAt(width - 1, 0).light;
  const Rgb bottomLeft = skyAt(0, height - 1).light, bottomRight = skyAt(width - 1, height - 1).light;
  const float across = 1.F / static_cast<float>(width - 1), down = 1.F / static_cast<float>(height - 1);
  for (int y = 0; y < height; ++y) {
    const Rgb first = mix(topLeft, bottomLeft, down * y), last = mix(topRight, bottomRight, down * y);
    for (int x = 0; x < width; ++x) {
      sky.light = mix(first, last, across * x);
      pixel(x, y) = sky;
    }
  }
}

std::vector<Shown> surfaceLight(const View& view, const Paint& paint, const Tile& tile, Kernels& kernels) {
  const Air air(view, paint);
  const RayGrid grid = gridOf(view.camera, tile);
  SortedBlocks blocks = sortBlocks(view, tile, kernels);
  std::vector<Shown> colors(tile.size.area());
  for (const Block& block : blocks.empty) paintSky(view, air, grid, tile, block, colors);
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
  const std::vector<Rgb> lit =
      lightSurface(view, paint, {near.rays.data(), hits}, {sightings.data(), hits}, kernels);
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
