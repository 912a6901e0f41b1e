#include "solid/lighting.h"

#include <algorithm>
#include <array>
#include <numbers>

#include "solid/cut_faces.h"

namespace mandelreel::solid {
namespace {

/// A point of the surface that the camera sees.
struct Spot {
  Vec3 point, normal, toEye, toLight;
  double distance = 0, lightDistance = 0;
  float trap = 0;
  float lit = 1, open = 1;  ///< the shares of the main light and of the sky that reach it
};

float unit(double value) { return std::min(std::max(static_cast<float>(value), 0.F), 1.F); }

void findNormals(const View& view, std::vector<Spot>& spots, Kernels& kernels) {
  static constexpr std::array<Vec3, 4> kTetrahedron{
      {{.7, .7, .7}, {.7, -.7, -.7}, {-.7, .7, -.7}, {-.7, -.7, .7}}};
  // The hollow's field changes its slope at the wall, which only opposite pairs of taps cancel.
  static constexpr std::array<Vec3, 6> kAxes{
      {{2, 0, 0}, {-2, 0, 0}, {0, 2, 0}, {0, -2, 0}, {0, 0, 2}, {0, 0, -2}}};
  const std::span<const Vec3> taps = view.shape->insideOut ? std::span<const Vec3>(kAxes) : kTetrahedron;
  const double weight = 1.0 / taps.size();
  std::vector<Vec3> points(spots.size());
  for (const Vec3 tap : taps) {
    const Vec3 offset = tap * view.grain;
    for (size_t i = 0; i < spots.size(); ++i) points[i] = spots[i].point + offset * spots[i].distance;
    const std::vector<FieldSample> samples = kernels.sample(points);
    for (size_t i = 0; i < spots.size(); ++i) {
      spots[i].normal = spots[i].normal + tap * samples[i].clearance;
      spots[i].trap += static_cast<float>(samples[i].trap * weight);
    }
  }
  for (Spot& spot : spots) {
    const double size = length(spot.normal);
    spot.normal = size > 0 ? spot.normal * (1 / size) : spot.toEye;
  }
}

/// Outside, the light is a sun. No sun reaches the hollow, so there it is a lamp near the camera.
void aimLight(const View& view, std::vector<Spot>& spots) {
  const Camera& camera = view.camera;
  const double azimuth = view.settings.light.azimuth * std::numbers::pi / 180;
  const double elevation = view.settings.light.elevation * std::numbers::pi / 180;
  const Vec3 bearing =
      (camera.right() * std::sin(azimuth) - camera.forward() * std::cos(azimuth)) * std::cos(elevation) +
      camera.up() * std::sin(elevation);
  const Vec3 lamp = camera.position() + bearing * (0.7 * view.clearance);
  for (Spot& spot : spots) {
    if (view.shape->insideOut) {
      spot.lightDistance = std::max(length(lamp - spot.point), 1e-100);
      spot.toLight = (lamp - spot.point) * (1 / spot.lightDistance);
    } else {
      // Only what is about as near as the camera casts a shadow, or a close view would lie all in the dark.
      spot.lightDistance = spot.distance;
      spot.toLight = bearing;
    }
  }
}

/// A cone toward the light is as wide as the penumbra; what it passes closest to hides that share of the
/// light.
void castShadows(const View& view, std::vector<Spot>& spots, Kernels& kernels) {
  const LightSettings& light = view.settings.light;
  if (light.shadows <= 0 || light.intensity <= 0) return;
  const double scale = view.shape->shadowScale;
  std::vector<Cone> cones(spots.size());
  for (size_t i = 0; i < spots.size(); ++i) {
    const Spot& spot = spots[i];
    if (dot(spot.normal, spot.toLight) <= 0) continue;
    const double grain = spot.distance * view.grain;
    cones[i] = {{spot.point + spot.normal * (2 * grain), spot.toLight},
                2 * grain,
                spot.lightDistance,
                0.5 * scale * grain};
    cones[i].end = std::min(cones[i].end, view.clipped(cones[i].ray, 0.05).end);
  }
  constexpr double kDark = 0.08;
  const std::vector<MarchResult> results =
      kernels.march(cones, {.slope = scale * (0.004 + 0.12 * light.softness),
                            .stopWithin = kDark,
                            .keepClear = -1 / scale,
                            .mostSteps = 300});
  for (size_t i = 0; i < spots.size(); ++i) {
    const float seen = results[i].hit ? 0 : unit((results[i].closest - kDark) * (1 / (1 - kDark)));
    spots[i].lit = 1 - static_cast<float>(light.shadows) * (1 - seen * seen * (3 - 2 * seen));
  }
}

/// Over open ground the clearance grows with the height; in a crevice it does not. Each tap is higher than
/// the last, and leans another way.
void findOcclusion(const View& view, std::vector<Spot>& spots, Kernels& kernels) {
  const double strength = view.settings.light.occlusion;
  if (strength <= 0) return;
  struct Tap {
    double height;
    Vec3 lean;
  };
  static constexpr std::array<Tap, 6> kTaps{{{0.025, {0, 0, 0}},
                                             {0.06, {.35, .35, .35}},
                                             {0.13, {-.35, -.35, .35}},
                                             {0.27, {.35, -.35, -.35}},
                                             {0.53, {-.35, .35, -.35}},
                                             {1, {0, 0, 0}}}};
  // What the clearance is at the surface, and what it gains with height over open ground.
  const double floor = view.shape->insideOut ? 0 : 0.7 * view.grain;
  const double gain = view.shape->openGain;

  std::vector<Vec3> points(spots.size());
  std::vector<double> reaches(spots.size()), perReach(spots.size());
  std::vector<float> open(spots.size());
  for (size_t i = 0; i < spots.size(); ++i) {
    reaches[i] = 0.09 * std::clamp(spots[i].distance, 1e-30, 3 * view.shape->extent);
    perReach[i] = 1 / reaches[i];
  }
  for (const Tap& tap : kTaps) {
    for (size_t i = 0; i < spots.size(); ++i)
      points[i] = spots[i].point + (spots[i].normal + tap.lean) * (tap.height * reaches[i]);
    const std::vector<FieldSample> samples = kernels.sample(points);
    const double perGain = 1 / (gain * tap.height);
    for (size_t i = 0; i < spots.size(); ++i)
      open[i] += unit((samples[i].clearance - floor * spots[i].distance) * (perGain * perReach[i]));
  }
  for (size_t i = 0; i < spots.size(); ++i) {
    const float share = open[i] / kTaps.size();
    spots[i].open = unit(1 - strength * (1 - share * share));
  }
}

Rgb albedoOf(const View& view, const Paint& paint, const Spot& spot) {
  const Shape& shape = *view.shape;
  const double depth = (shape.outerTrap - spot.trap) / (shape.outerTrap - shape.innerTrap);
  // The hollow's walls are the solid's deepest parts, so they start further round.
  const double start = shape.insideOut ? 0.9 : 0.68;
  constexpr Rgb kDarkest{0.03F, 0.03F, 0.03F};
  return paint.at(start - 0.58 * view.settings.material.colorSpread * depth) * 0.85F + kDarkest;
}

/// The Trowbridge-Reitz lobe, with Kelemen's visibility.
float highlightOf(const Spot& spot, double roughness) {
  const Vec3 sum = spot.toLight + spot.toEye;
  const double sumSquared = dot(sum, sum) + 1e-9;
  const double along = dot(spot.normal, sum);
  const double width = std::max(roughness * roughness * roughness * roughness, 1e-4);
  const double falloff = along * along * (width - 1) / sumSquared + 1;
  return static_cast<float>(0.16 * width / (falloff * falloff * std::max(sumSquared, 0.5)));
}

Rgb shade(const View& view, const Paint& paint, const Spot& spot) {
  const LightSettings& light = view.settings.light;
  const MaterialSettings& material = view.settings.material;
  const double facing = dot(spot.normal, spot.toLight);
  double strength = 2.4 * light.intensity * spot.lit * std::max(facing, 0.0) * (0.35 + 0.65 * spot.open);
  if (view.shape->insideOut) {
    const double reach = spot.lightDistance / view.shape->lampReach;
    strength /= 0.9 + 2.5 * reach * reach * reach * reach;
  }
  const Rgb key = light.color * strength;
  const double ambient = light.ambient * (0.06 + 0.94 * spot.open);
  const Rgb sky = light.ambientColor * (ambient * (0.55 + 0.35 * dot(spot.normal, view.camera.up())));
  const Rgb bounce = light.color * (0.45 * ambient * unit(0.4 - 0.6 * facing));

  const float edge = 1 - unit(dot(spot.normal, spot.toEye));
  const Rgb gloss =
      key * highlightOf(spot, material.roughness) + sky * (0.04F + 0.7F * edge * edge * edge * edge);
  return albedoOf(view, paint, spot) * (key + sky + bounce) + gloss * material.specular;
}

}  // namespace

std::vector<Rgb> lightSurface(const View& view, const Paint& paint, std::span<const Ray> rays,
                              std::span<const Sighting> hits, Kernels& kernels) {
  if (rays.empty()) return {};
  std::vector<Spot> spots(rays.size());
  for (size_t i = 0; i < spots.size(); ++i) {
    spots[i].point = rays[i].at(hits[i].distance);
    spots[i].toEye = rays[i].direction * -1;
    spots[i].distance = hits[i].distance;
  }
  findNormals(view, spots, kernels);
  for (const CutFace& face : findCutFaces(view, rays, hits, kernels)) {
    if (!face.normal) continue;
    spots[face.hit].normal = *face.normal;
    spots[face.hit].trap = static_cast<float>((face.trapBefore + face.trapBehind) / 2);
  }
  aimLight(view, spots);
  castShadows(view, spots, kernels);
  findOcclusion(view, spots, kernels);
  std::vector<Rgb> colors(spots.size());
  for (size_t i = 0; i < spots.size(); ++i) colors[i] = shade(view, paint, spots[i]);
  return colors;
}

}  // namespace mandelreel::solid
