#pragma once

#include <algorithm>
#include <span>
#include <vector>

#include "solid/camera.h"
#include "solid/kernels.h"
#include "solid/shape.h"

namespace mandelreel::solid {

/// What one eye sees at one moment. Safe on any thread.
struct View {
  /// More `samples` in a pixel resolve finer detail.
  View(const SolidSettings& settings, const Eye& eye, int samples = 1);

  SolidSettings settings;
  Camera camera;
  /// The estimated distance from the camera to solid matter; negative within it.
  double clearance = 0;
  std::shared_ptr<const Shape> shape;
  double grain;          ///< the clearance that counts as a hit, at distance 1
  bool doubles = false;  ///< floats cannot resolve the nearest pixels

  /// The part of `ray` in which it can meet a surface, widened by `margin`.
  Cone clipped(const Ray& ray, double margin) const;
  /// Whether the frame is its own mirror image, left to right; in stereo, each eye sees the other's.
  bool isMirrored() const;
  Rgb background(Vec3 direction) const {
    const double height = std::clamp(0.5 + dot(direction, camera.up()), 0.0, 1.0);
    return mix(settings.air.backgroundBottom, settings.air.backgroundTop, height * height * (3 - 2 * height));
  }
  float defocus(const Ray& ray, double distance) const {
    return settings.camera.aperture > 0 ? static_cast<float>(camera.defocus(ray.direction, distance)) : 0;
  }
  /// The share of light that the fog lets through from `distance`.
  float throughFog(double distance) const;
};

/// A rectangle of an eye's pixels, each sampled at one offset from its centre.
struct Tile {
  static constexpr int kBlock = 8;  ///< the side of the squares whose rays are kept together

  int left = 0, top = 0;
  Size size;
  double shiftX = 0, shiftY = 0;
};

/// A square of a tile, in the eye's pixels, without its right and bottom edges.
struct Block {
  int left = 0, top = 0, right = 0, bottom = 0;
  double start = 0, end = 0;  ///< the stretch that its rays need search

  int area() const { return (right - left) * (bottom - top); }
};

std::vector<Block> blocksOf(const Tile& tile);
RayGrid gridOf(const Camera& camera, const Tile& tile);

/// The rays of some of a tile's blocks, one block after another.
struct TileRays {
  TileRays(const RayGrid& grid, const Tile& tile, std::vector<Block> chosen);

  std::vector<Block> blocks;
  std::vector<Ray> rays;
  std::vector<int> pixels;  ///< for each ray, its place in the tile, row by row
};

}  // namespace mandelreel::solid
