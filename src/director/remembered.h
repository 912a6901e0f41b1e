#pragma once

#include <functional>
#include <span>

#include "sampling/kept.h"
#include "timeline/timeline.h"

namespace mandelreel {

/// Of a survey of these views. A dive's long centre is spelt once.
CacheKey surveyKey(std::string_view kind, const Timeline& timeline, std::span<const double> times,
                   std::span<const PlaneSpec> views);

/// What `survey` returns: from memory if it is one of the last few, since an editor asks again after every
/// change, or else from the cache.
std::vector<double> remembered(const CacheKey& key, const WorkContext& context,
                               const std::function<std::vector<double>()>& survey);

}  // namespace mandelreel
