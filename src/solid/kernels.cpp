// The marcher and the fog, compiled once for each instruction set and shared by all shapes.
#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "solid/kernels.cpp"
#include <hwy/foreach_target.h>
#include <hwy/highway.h>

#include "solid/cloud-inl.h"
#include "solid/march-inl.h"

HWY_BEFORE_NAMESPACE();
namespace mandelreel::solid::HWY_NAMESPACE {

void DistanceField::sample(Effort& effort, std::span<const Vec3> points, FieldSample* samples) const {
  (effort.doubles ? sampleIn<double> : sampleIn<float>)(*this, effort, points, samples);
}

void DistanceField::march(Effort& effort, std::span<const Cone> cones, const MarchRule& rule,
                          MarchResult* results) const {
  (effort.doubles ? marchIn<double> : marchIn<float>)(*this, effort, cones, rule, results);
}

void DistanceField::gather(Effort& effort, std::span<const Cone> cones, const Cloud& fog,
                           CloudResult* results) const {
  (effort.doubles ? gatherIn<double> : gatherIn<float>)(*this, effort, cones, fog, results);
}

}  // namespace mandelreel::solid::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();
