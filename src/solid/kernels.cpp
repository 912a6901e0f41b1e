#include "solid/kernels.h"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "solid/kernels.cpp"
#include <hwy/foreach_target.h>
#include <hwy/highway.h>

#include "solid/cloud-inl.h"
#include "solid/march-inl.h"

HWY_BEFORE_NAMESPACE();
namespace mandelreel::solid::HWY_NAMESPACE {

void samplePoints(Kernels& kernels, std::span<const Vec3> points, FieldSample* samples) {
  (kernels.doubles ? sampleIn<double> : sampleIn<float>)(kernels, points, samples);
}

void marchCones(Kernels& kernels, std::span<const Cone> cones, const MarchRule& rule, MarchResult* results) {
  (kernels.doubles ? marchIn<double> : marchIn<float>)(kernels, cones, rule, results);
}

void gatherLight(Kernels& kernels, std::span<const Cone> cones, const Cloud& cloud, CloudResult* results) {
  (kernels.doubles ? gatherIn<double> : gatherIn<float>)(kernels, cones, cloud, results);
}

}  // namespace mandelreel::solid::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace mandelreel::solid {

HWY_EXPORT(samplePoints);
HWY_EXPORT(marchCones);
HWY_EXPORT(gatherLight);

std::vector<FieldSample> Kernels::sample(std::span<const Vec3> points) {
  std::vector<FieldSample> samples(points.size());
  HWY_DYNAMIC_DISPATCH(samplePoints)(*this, points, samples.data());
  return samples;
}

std::vector<MarchResult> Kernels::march(std::span<const Cone> cones, const MarchRule& rule) {
  std::vector<MarchResult> results(cones.size());
  HWY_DYNAMIC_DISPATCH(marchCones)(*this, cones, rule, results.data());
  return results;
}

std::vector<CloudResult> Kernels::gather(std::span<const Cone> cones, const Cloud& cloud) {
  std::vector<CloudResult> results(cones.size());
  HWY_DYNAMIC_DISPATCH(gatherLight)(*this, cones, cloud, results.data());
  return results;
}

}  // namespace mandelreel::solid
#endif
