#pragma once

#include "escape/reference.h"
#include "timeline/timeline.h"

namespace mandelreel {

/// A leg of the zoom, as its pace depends on it.
struct PacedLeg {
  double octaves = 0, seconds = 0;
  /// Whether the zoom goes on across its start and its end, so that the speed there must stay the even one.
  bool joinsBefore = false, joinsAfter = false;
};

/// Shares the leg's time by `interest`: at least two values from 0 to 1, at even steps of depth.
PaceWarp shareTime(const PacedLeg& leg, const std::vector<double>& interest);

/// For each leg with `pace: auto`, from the views that `even` passes.
std::map<size_t, PaceWarp> surveyPaces(const Timeline& even, OrbitCache& orbits, const WorkContext& context);

}  // namespace mandelreel
