#pragma once

#include "escape/reference.h"
#include "timeline/timeline.h"

namespace mandelreel {

/// For `stretch: auto`: the set's own skew along each shot of a timeline that has no stretch, smoothed.
std::vector<SkewCourse> surveySkews(const Timeline& timeline, OrbitCache& orbits, const WorkContext& context);

}  // namespace mandelreel
