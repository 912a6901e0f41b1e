#include "escape/direct_ending.h"

namespace mandelreel {

void DirectEnding::reset(size_t mostPoints, Derivative derivative) {
  derivative_ = derivative;
  size_ = 0;
  fewestIterations_ = HUGE_VAL;
  if (points_.size() >= mostPoints) return;
  points_.resize(mostPoints);
  for (auto* column : {&offsetX_, &offsetY_, &iterations_, &x_, &y_, &dx_, &dy_}) column->resize(mostPoints);
}

void DirectEnding::run(const DirectJob& job, Wide unit, Escapes& out, const Cancel& cancel) {
  if (size_ == 0) return;
  DirectJob rest = job;
  rest.limit -= static_cast<int64_t>(fewestIterations_);
  const size_t slopes = derivative_ == Derivative::None ? 0 : size_;
  const Handover handover{{x_.data(), size_}, {y_.data(), size_}, {dx_.data(), slopes}, {dy_.data(), slopes}};
  iterateDirectly(rest, {unit, {offsetX_.data(), size_}, {offsetY_.data(), size_}}, derivative_, ends_,
                  cancel, &handover);
  out.nanoseconds += ends_.nanoseconds;

  const double beyond = static_cast<double>(job.limit) + 1;
  for (size_t i = 0; i < size_; ++i) {
    const double total = ends_.counts[i] < 0 ? ends_.counts[i] : iterations_[i] + ends_.counts[i];
    if (total < beyond) out.counts[points_[i]] = total;
  }
  for (size_t i = 0; i < slopes; ++i) {
    out.slopeX[points_[i]] = ends_.slopeX[i];
    out.slopeY[points_[i]] = ends_.slopeY[i];
  }
}

}  // namespace mandelreel
