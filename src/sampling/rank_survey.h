#pragma once

#include <functional>
#include <map>
#include <mutex>
#include <vector>

#include "color/ranks.h"
#include "sampling/probe.h"

namespace mandelreel {

/// The ranks for `equalized`. They are surveyed at fixed moments, as those are needed, and blended between,
/// so they are steady in time and the same at every picture size. Safe on any thread.
class RankSurvey {
 public:
  /// Gives the values of a layer source over the view at a time.
  using Probe = std::function<std::vector<double>(size_t source, double time)>;

  RankSurvey(const Timeline& timeline, Probe probe) : timeline_(timeline), probe_(std::move(probe)) {}

  CellCurve at(size_t source, double time);

 private:
  const Ranking& rankingAt(size_t source, double station);

  const Timeline& timeline_;
  Probe probe_;
  std::mutex mutex_;
  std::vector<Shot> shots_ = shotsOf(timeline_);
  std::map<size_t, std::vector<double>> stations_;  ///< by shot
  std::map<std::pair<size_t, double>, Ranking> rankings_;
};

}  // namespace mandelreel
