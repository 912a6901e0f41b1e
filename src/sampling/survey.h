#pragma once

#include <memory>
#include <vector>

#include "color/shading_curve.h"
#include "sampling/probe.h"
#include "sampling/view.h"

namespace mandelreel {

/// The values of `iterations: auto` and `color.period: auto`, from probes along the whole scene. Neither can
/// pop: the limit depends on the depth alone, and within a shot, the colour on the count alone.
class Survey {
 public:
  Survey(const Timeline& timeline, OrbitCache& orbits, const WorkContext& context);

  /// For a view of this radius. It never falls with depth while there is anything to see.
  int64_t limitAt(Wide radius) const;
  const std::shared_ptr<const ShadingCurve>& curveAt(double time) const {
    return curves_[shotAt(shots_, time)];
  }
  /// For every shot.
  void setCurve(const std::shared_ptr<const ShadingCurve>& curve) { curves_.assign(shots_.size(), curve); }
  /// The median escape count of the first picture.
  double firstCount() const { return firstCount_; }

 private:
  struct Step {
    double depth = 0, logLimit = 0;
  };
  std::vector<Step> limits_;
  std::vector<Shot> shots_;
  std::vector<std::shared_ptr<const ShadingCurve>> curves_;
  double firstCount_ = 0;
};

}  // namespace mandelreel
