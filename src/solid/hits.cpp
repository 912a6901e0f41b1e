#include "solid/hits.h"

#include <algorithm>
#include <numeric>

namespace mandelreel::solid {
namespace {

/// How far the glow reaches, as a share of the picture's height.
constexpr double kGlowReach = 0.02;

/// In radians, as the clearance measures it.
double glowAngle(const View& view) {
  const bool glows = view.settings.air.glow > 0 && !view.shape->insideOut;
  return glows ? kGlowReach * view.camera.pixelAngle() *
                     std::min(view.camera.size().height, view.camera.size().width)
               : 0;
}

/// From 1 at the outline to 0 at the edge of the glow, where `away` is 1.
double haloAt(double away) {
  const double square = (1 - away) * (1 - away);
  return square * (0.3 + 0.7 * square * square);
}

/// Whether the clearance fell much further in the last step than the ray went, as no distance can.
bool jumped(const MarchResult& end) {
  constexpr double kSteepest = 3;
  return end.previousClearance - end.clearance > kSteepest * (end.distance - end.previousDistance);
}

/// Narrows the last step of each ray that overshot the threshold. Where the formula has a cut, or in the
/// hollow, nothing warns of the surface before a step lands beyond it.
void bisect(const View& view, const TileRays& tile, double threshold, Kernels& kernels,
            std::vector<MarchResult>& results) {
  std::vector<size_t> pending(results.size());
  std::iota(pending.begin(), pending.end(), 0);
  std::vector<Vec3> points;
  for (int pass = 0; pass < 24; ++pass) {
    std::erase_if(pending, [&](size_t i) {
      const MarchResult& end = results[i];
      const double gap = (end.distance - end.previousDistance) / (view.grain * end.distance);
      if (!end.hit) return true;
      // A step that ends on a cut's face may look as gentle as any other, until it is halved.
      const bool suspect = view.shape->hasCuts && threshold > 0 && (jumped(end) || gap > 1.5);
      return !(gap > 0.25) || (threshold > 0 && end.clearance > 0 && gap < 4 && !suspect);
    });
    if (pending.empty()) return;
    const auto middle = [&](size_t i) { return (results[i].previousDistance + results[i].distance) / 2; };
    points.clear();
    for (const size_t i : pending) points.push_back(tile.rays[i].at(middle(i)));
    const std::vector<FieldSample> samples = kernels.sample(points);
    for (size_t k = 0; k < pending.size(); ++k) {
      MarchResult& end = results[pending[k]];
      const double distance = middle(pending[k]);
      const bool clear = samples[k].clearance > threshold * distance;
      (clear ? end.previousDistance : end.distance) = distance;
      (clear ? end.previousClearance : end.clearance) = samples[k].clearance;
    }
  }
}

/// Where the clearance crosses the threshold within the last step; without this, steps show as terraces.
double crossing(const MarchResult& end, double threshold) {
  const double before = end.previousClearance - threshold * end.previousDistance;
  const double after = end.clearance - threshold * end.distance;
  if (!(before > 0 && after < 0)) return end.distance;
  return end.previousDistance + (end.distance - end.previousDistance) * before / (before - after);
}

}  // namespace

SortedBlocks sortBlocks(const View& view, const Tile& tile, Kernels& kernels) {
  const std::vector<Block> blocks = blocksOf(tile);
  std::vector<Cone> cones;
  cones.reserve(blocks.size());
  double slope = 0;
  for (const Block& block : blocks) {
    Cone cone{view.camera.ray((block.left + block.right) / 2.0, (block.top + block.bottom) / 2.0)};
    for (const int x : {block.left, block.right}) {
      for (const int y : {block.top, block.bottom}) {
        const Ray corner = view.camera.ray(x, y);
        slope = std::max(slope, length(corner.direction - cone.ray.direction));
        cone.radius = std::max(cone.radius, length(corner.origin - cone.ray.origin));
      }
    }
    cones.push_back(cone);
  }
  slope += std::max(glowAngle(view), view.grain);
  const double furthest = length(view.camera.position()) + view.shape->boundingRadius;
  for (Cone& cone : cones) {
    const double radius = cone.radius;
    cone = view.clipped(cone.ray, 2 * (radius + slope * furthest) + 0.1);
    cone.radius = radius;
  }

  const std::vector<MarchResult> results = kernels.march(
      cones, {.slope = slope, .stopWithin = 1.2, .keepClear = 0.8, .pastCut = 0.5, .mostSteps = 100});
  // A cut's face gives no warning, so beside the cone's last clear point it may be nearer: by this many
  // radii, if it slopes at 80°.
  const double retreat = view.shape->hasCuts ? 6 * slope : 0;
  SortedBlocks sorted;
  for (size_t i = 0; i < blocks.size(); ++i) {
    Block block = blocks[i];
    block.end = cones[i].end;
    block.start =
        results[i].hit ? std::max(cones[i].start, results[i].previousDistance * (1 - retreat)) : block.end;
    (block.start < block.end || view.shape->insideOut ? sorted.near : sorted.empty).push_back(block);
  }
  return sorted;
}

std::vector<Sighting> findSurface(const View& view, const TileRays& tile, Kernels& kernels) {
  const bool hollow = view.shape->insideOut;
  std::vector<Sighting> sightings(tile.rays.size());
  std::vector<Cone> cones;
  cones.reserve(tile.rays.size());
  for (const Block& block : tile.blocks)
    for (int k = 0; k < block.area(); ++k) cones.push_back({tile.rays[cones.size()], block.start, block.end});

  const double grain = view.grain;
  const MarchRule rule{.slope = grain,
                       .stopWithin = hollow ? 0.0 : 1.0,
                       .shortestStep = hollow ? 3.0 : 1.0,
                       .pastCut = 1,
                       .mostSteps = 2000};
  std::vector<MarchResult> results = kernels.march(cones, rule);
  const double threshold = grain * rule.stopWithin;
  bisect(view, tile, threshold, kernels, results);

  const double glowReach = glowAngle(view) / grain;
  for (size_t i = 0; i < results.size(); ++i) {
    const MarchResult& end = results[i];
    if (end.hit) {
      sightings[i].distance = crossing(end, threshold);
      if (view.shape->hasCuts && !hollow && jumped(end))
        sightings[i].midJump = (end.previousClearance + std::max(end.clearance, 0.0)) / 2;
    } else if (hollow) {
      sightings[i].distance = 0;  // the camera is beyond the set, where all is solid
    } else if (end.closest < glowReach) {
      sightings[i].glow = haloAt(end.closest / glowReach) * view.throughFog(end.closestDistance);
    }
  }
  return sightings;
}

}  // namespace mandelreel::solid
