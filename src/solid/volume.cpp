#include "solid/volume.h"

#include <algorithm>

#include "solid/lattice.h"

namespace mandelreel::solid {
namespace {

/// The columns between a tile's first rays. A 360° picture's rows shrink toward its poles, by the cosine of
/// the latitude.
int firstSpacing(const View& view, const Tile& tile) {
  constexpr int kSpacing = 4;
  const int height = view.camera.size().height;
  const int fromPole = std::min(tile.top + tile.size.height, height - tile.top);
  const bool isPolar = view.settings.camera.projection == Projection::Equirect && 6 * fromPole <= height;
  return isPolar ? 2 * kSpacing : kSpacing;
}

}  // namespace

std::vector<Shown> fogAlong(const View& view, const Paint& paint, std::span<const Ray> rays,
                            Kernels& kernels) {
  std::vector<Cone> cones;
  cones.reserve(rays.size());
  // At low powers the bounding ball is far larger than the bulb, and holds no fog worth seeing.
  const double margin = 1.5 * view.shape->extent - view.shape->boundingRadius;
  for (const Ray& ray : rays) cones.push_back(view.clipped(ray, margin));
  const std::vector<CloudResult> clouds = kernels.gather(cones, paint.cloud);

  const double brightness = (view.shape->insideOut ? 4 : 2) * view.settings.volume.brightness;
  std::vector<Shown> colors(clouds.size());
  for (size_t i = 0; i < clouds.size(); ++i) {
    const float passing = clouds[i].transmittance;
    // Thick fog glows more than in proportion, which sets the filaments off from the haze.
    const Rgb glow = paint.asShown(clouds[i].light * (brightness * (1 - passing)));
    colors[i] = paint.transparent
                    ? Shown{glow, std::min(1.F, std::max({1 - passing, glow.r, glow.g, glow.b}))}
                    : Shown{glow + view.background(rays[i].direction) * passing, 1};
    colors[i].defocus = view.defocus(rays[i], clouds[i].distance);
  }
  return colors;
}

std::vector<Shown> volumeLight(const View& view, const Paint& paint, const Tile& tile, Kernels& kernels) {
  const RayGrid grid = gridOf(view.camera, tile);
  std::vector<Ray> rays;
  return refinedPicture(tile.size, firstSpacing(view, tile), [&](std::span<const Pixel> pixels) {
    rays.clear();
    for (const auto [x, y] : pixels) rays.push_back(grid.at(x, y));
    return fogAlong(view, paint, rays, kernels);
  });
}

}  // namespace mandelreel::solid
