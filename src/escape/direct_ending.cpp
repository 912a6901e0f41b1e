#include "escape/direct_ending.h"

#include <algorithm>

namespace mandelreel {

void DirectEnding::reset(size_t mostPoints, Wanted wanted, int64_t phase) {
  wanted_ = wanted;
  phase_ = phase;
  size_ = 0;
  if (points_.size() >= mostPoints) return;
  points_.resize(mostPoints);
  for (auto* column : {&offsetX_, &offsetY_, &iterations_, &x_, &y_, &dx_, &dy_, &stripes_, &trap_})
    column->resize(mostPoints);
}

void DirectEnding::run(const DirectJob& job, const Points& points, Samples& out, const Cancel& cancel) {
  if (size_ == 0) return;
  double fewest = HUGE_VAL;
  for (size_t i = 0; i < size_; ++i) {
    offsetX_[i] = points.x[points_[i]];
    offsetY_[i] = points.y[points_[i]];
    fewest = std::min(fewest, iterations_[i]);
  }
  DirectJob rest = job;
  rest.limit -= static_cast<int64_t>(fewest);
  const auto used = [&](const std::vector<double>& column, bool wanted = true) {
    return std::span(column).first(wanted ? size_ : 0);
  };
  const Handover handover{used(x_),
                          used(y_),
                          used(dx_, wanted_.derivative() || wanted_.trails()),
                          used(dy_, wanted_.derivative() || wanted_.trails()),
                          used(stripes_, wanted_.trails()),
                          used(trap_, wanted_.trails()),
                          phase_};
  iterateDirectly(rest, {points.unit, used(offsetX_), used(offsetY_)}, wanted_, ends_, cancel, &handover);

  out.nanoseconds += ends_.nanoseconds;
  out.scatterChannels(ends_, points_.data(), size_);
  const double beyond = static_cast<double>(job.limit) + 1;
  for (size_t i = 0; i < size_; ++i) {
    const double total = ends_.counts[i] < 0 ? ends_.counts[i] : iterations_[i] + ends_.counts[i];
    if (total < beyond) out.counts[points_[i]] = total;
  }
}

std::span<DirectEnding> threadEndings(const Formula& formula, size_t mostPoints, Wanted wanted) {
  // Kept from batch to batch, since fresh memory costs more than the work on it.
  thread_local std::vector<DirectEnding> endings;
  endings.resize(std::max(endings.size(), formula.phases()));
  for (size_t phase = 0; phase < formula.phases(); ++phase)
    endings[phase].reset(mostPoints, wanted, static_cast<int64_t>(phase));
  return std::span(endings).first(formula.phases());
}

}  // namespace mandelreel
