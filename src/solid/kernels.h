#pragma once

#include <span>
#include <vector>

#include "solid/shape.h"

namespace mandelreel::solid {

/// The vector code, for one shape. Neighbours in a batch should lie close together, because they share a
/// vector. Not for several threads at once.
class Kernels {
 public:
  Kernels(const Shape& shape, bool doubles) : shape_(shape), effort_{doubles} {}

  std::vector<FieldSample> sample(std::span<const Vec3> points) {
    std::vector<FieldSample> samples(points.size());
    shape_.sample(effort_, points, samples.data());
    return samples;
  }
  std::vector<MarchResult> march(std::span<const Cone> cones, const MarchRule& rule) {
    std::vector<MarchResult> results(cones.size());
    shape_.march(effort_, cones, rule, results.data());
    return results;
  }
  std::vector<CloudResult> gather(std::span<const Cone> cones, const Cloud& cloud) {
    std::vector<CloudResult> results(cones.size());
    shape_.gather(effort_, cones, cloud, results.data());
    return results;
  }

  int64_t steps() const { return effort_.steps; }

 private:
  const Shape& shape_;
  Effort effort_;
};

}  // namespace mandelreel::solid
