#include "schedule/progress.h"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>

namespace mandelreel {

void Progress::start(int64_t total, std::vector<FrameRange> toDraw, double guess) {
  const std::lock_guard lock(mutex_);
  toDraw_ = std::move(toDraw);
  total_ = total;
  resumed_ = total - frameCountOf(toDraw_);
  guess_ = guess;
  costSums_.clear();
  older_ = newer_ = last_ = {};
  activity_.clear();
}

void Progress::setCosts(std::span<const float> costs) {
  const std::lock_guard lock(mutex_);
  costSums_.assign(1, 0);
  for (const FrameRange range : toDraw_) {
    for (const float cost : costs.subspan(range.first, range.count()))
      costSums_.push_back(costSums_.back() + cost);
  }
}

void Progress::frameDone(double now) {
  const std::lock_guard lock(mutex_);
  last_ = {now, std::min(last_.drawn + 1, total_ - resumed_)};
  activity_.clear();
  // The first frame pays for the reference orbit, so the pace is taken from its end.
  if (last_.drawn == 1) older_ = newer_ = last_;
  if (now - newer_.time > std::max(15.0, now / 8)) {
    older_ = newer_;
    newer_ = last_;
  }
}

void Progress::setActivity(std::string activity) {
  const std::lock_guard lock(mutex_);
  activity_ = std::move(activity);
}

double Progress::costOfFirst(int64_t count) const {
  return costSums_.empty() ? static_cast<double>(count) : costSums_[count];
}

ProgressReport Progress::report() const {
  const std::lock_guard lock(mutex_);
  ProgressReport report{resumed_ + last_.drawn, total_, resumed_, 0, 0, activity_};
  const double seconds = last_.time - older_.time,
               cost = costOfFirst(last_.drawn) - costOfFirst(older_.drawn);
  if (seconds > 0 && cost > 0) {
    report.framesPerSecond = static_cast<double>(last_.drawn - older_.drawn) / seconds;
    report.secondsLeft = (costOfFirst(total_ - resumed_) - costOfFirst(last_.drawn)) * seconds / cost;
  } else {
    report.secondsLeft = guess_ * static_cast<double>(total_ - report.done);
  }
  return report;
}

std::string clockText(double seconds) {
  const int64_t whole = std::llround(seconds);
  return whole < 3600 ? fmt::format("{}:{:02}", whole / 60, whole % 60)
                      : fmt::format("{}:{:02}:{:02}", whole / 3600, whole / 60 % 60, whole % 60);
}

}  // namespace mandelreel
