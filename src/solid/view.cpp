#include "solid/view.h"

#include <algorithm>

namespace mandelreel::solid {
namespace {

/// Enough for the closest approach that doubles can show.
constexpr double kGreatestCloseness = 45;

double clearanceAt(const Shape& shape, Vec3 point) {
  return Kernels(shape, true).sample({&point, 1})[0].clearance;
}

/// Outside, the distance to the true set is known, and does not depend on the iterations that it decides.
double distanceFromSet(const SolidSettings& settings, const Camera& camera) {
  return settings.insideOut ? camera.targetDistance()
                            : clearanceAt(*makeShape(settings, kGreatestCloseness), camera.position());
}

double closenessAt(double distance) {
  return distance > 0 ? std::clamp(std::log2(0.1 / distance), 0.0, kGreatestCloseness) : 0;
}

}  // namespace

View::View(const SolidSettings& solid, const Eye& eye, int samples)
    : settings(solid),
      camera(solid.camera, *makeShape(solid), eye),
      grain(camera.pixelAngle() * (samples < 3 ? 0.4 : 0.25)) {
  const double distance = distanceFromSet(solid, camera);
  shape = makeShape(solid, closenessAt(distance));
  clearance = std::min(clearanceAt(*shape, camera.position()), distance > 0 ? HUGE_VAL : distance);
  // Normals need some dozens of distinct floats across the hit threshold. In the hollow, the clearance is far
  // under the true distance.
  const double nearest = std::max(std::abs(clearance) * (solid.insideOut ? 20 : 1),
                                  length(camera.position()) - shape->boundingRadius);
  doubles = solid.style == SolidStyle::Surface && nearest * grain < 2.5e-6 * shape->magnitude;
}

Cone View::clipped(const Ray& ray, double margin) const {
  const double radius = shape->boundingRadius + margin;
  const double middle = -dot(ray.origin, ray.direction);
  const Vec3 nearest = ray.at(middle);
  const double square = radius * radius - dot(nearest, nearest);
  if (square <= 0) return {ray};
  const double half = std::sqrt(square);
  return {ray, std::max(0.0, middle - half), middle + half};
}

bool View::isMirrored() const {
  // Fog has no light from one side to tell the halves apart.
  return settings.style == SolidStyle::Volume && shape->symmetric && settings.camera.aperture == 0 &&
         camera.position().y == 0 && camera.forward().y == 0 && camera.up().y == 0;
}

float View::throughFog(double distance) const {
  if (settings.air.fog == 0) return 1;
  return std::exp(static_cast<float>(-settings.air.fog * distance / camera.targetDistance()));
}

std::vector<Block> blocksOf(const Tile& tile) {
  const int right = tile.left + tile.size.width, bottom = tile.top + tile.size.height;
  std::vector<Block> blocks;
  for (int top = tile.top; top < bottom; top += Tile::kBlock)
    for (int left = tile.left; left < right; left += Tile::kBlock)
      blocks.push_back(
          {left, top, std::min(left + Tile::kBlock, right), std::min(top + Tile::kBlock, bottom)});
  return blocks;
}

RayGrid gridOf(const Camera& camera, const Tile& tile) {
  return {camera, tile.left + 0.5 + tile.shiftX, tile.top + 0.5 + tile.shiftY, tile.size};
}

TileRays::TileRays(const RayGrid& grid, const Tile& tile, std::vector<Block> chosen)
    : blocks(std::move(chosen)) {
  rays.reserve(blocks.size() * Tile::kBlock * Tile::kBlock);
  pixels.reserve(rays.capacity());
  for (const Block& block : blocks) {
    for (int y = block.top - tile.top; y < block.bottom - tile.top; ++y) {
      for (int x = block.left - tile.left; x < block.right - tile.left; ++x) {
        rays.push_back(grid.at(x, y));
        pixels.push_back(y * tile.size.width + x);
      }
    }
  }
}

}  // namespace mandelreel::solid
