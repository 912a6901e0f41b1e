#include "solid/cut_faces.h"

namespace mandelreel::solid {
namespace {

/// In grains. Three probes run beside the ray, and search this far before and behind its hit: enough for a
/// face at 80° to the ray.
constexpr double kProbeOffset = 0.25, kProbeReach = 1.5;
/// These find the jump to a hundredth of a grain, and so the normal to about 2°.
constexpr int kHalvings = 8;

}  // namespace

std::vector<CutFace> findCutFaces(const View& view, std::span<const Ray> rays, std::span<const Sighting> hits,
                                  Kernels& kernels) {
  std::vector<CutFace> faces;
  std::vector<Vec3> points, strides;
  for (size_t i = 0; i < hits.size(); ++i) {
    if (hits[i].midJump <= 0) continue;
    faces.push_back({i, {}});
    const double grain = view.grain * hits[i].distance;
    const Vec3 along = rays[i].direction, hit = rays[i].at(hits[i].distance);
    const Vec3 u = unitOr(cross(along, view.camera.up()), view.camera.right()), v = cross(along, u);
    for (const Vec3 aside : {u, u * -0.5 + v * 0.866, u * -0.5 - v * 0.866}) {
      points.push_back(hit + aside * (kProbeOffset * grain));
      strides.push_back(along * (kProbeReach * grain));
    }
  }
  if (faces.empty()) return faces;

  // Each probe closes in on the jump. One that only ever went one way has missed the face.
  std::vector<int> stepsForward(points.size());
  double share = 0.5;
  for (int pass = 0; pass < kHalvings; ++pass, share /= 2) {
    const std::vector<FieldSample> samples = kernels.sample(points);
    for (size_t k = 0; k < points.size(); ++k) {
      CutFace& face = faces[k / 3];
      const bool before = samples[k].clearance > hits[face.hit].midJump;
      points[k] = points[k] + strides[k] * (before ? share : -share);
      stepsForward[k] += before;
      (before ? face.trapBefore : face.trapBehind) = samples[k].trap;
    }
  }
  const auto found = [&](size_t k) { return stepsForward[k] % kHalvings != 0; };
  for (size_t i = 0, k = 0; i < faces.size(); ++i, k += 3) {
    if (found(k) && found(k + 1) && found(k + 2))
      faces[i].normal = normalized(cross(points[k + 2] - points[k], points[k + 1] - points[k]));
  }
  return faces;
}

}  // namespace mandelreel::solid
