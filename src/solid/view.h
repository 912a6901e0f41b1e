#pragma once

#include <algorithm>
#include <span>
#include <vector>

#include "color/palette.h"
#include "core/film_curve.h"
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
  Shape shape;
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
  /// The share of light that the fog lets through from `distance`.
  float throughFog(double distance) const;
};

/// How a solid's light is coloured and gathered.
struct Paint {
  std::span<const Rgb> trip;
  double offset = 0;
  /// Samples, fog and the background are mixed as they will be shown, or one bright sample would outweigh the
  /// rest of its pixel.
  Response response = Response::Film;
  bool transparent = false;  ///< leaves out the background

  Rgb at(double trips) const { return colorOnTrip(trip, trips + offset); }
};

/// A rectangle of an eye's pixels, each sampled at one offset from its centre.
struct Tile {
  static constexpr int kBlock = 8;  ///< the side of the squares whose rays are kept together

  int left = 0, top = 0;
  Size size;
  double shiftX = 0, shiftY = 0;
};

/// A tile's rays, block by block.
struct TileRays {
  struct Block {
    int left = 0, top = 0, right = 0, bottom = 0;  ///< in the eye's pixels; the last two excluded
    size_t first = 0, count = 0;                   ///< its rays
  };

  TileRays(const Camera& camera, const Tile& tile);

  std::vector<Ray> rays;
  std::vector<int> pixels;  ///< for each ray, its place in the tile, row by row
  std::vector<Block> blocks;
};

}  // namespace mandelreel::solid
