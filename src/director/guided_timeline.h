#pragma once

#include "core/work_context.h"
#include "timeline/timeline.h"

namespace mandelreel {

/// The scene's timeline, with `pace: auto` and `stretch: auto` worked out. Those take a survey of the set,
/// which does not depend on the picture's size or quality, and is kept in memory and in the context's cache.
/// Other scenes cost nothing. Throws InputError as Timeline does.
std::shared_ptr<const Timeline> makeTimeline(const Scene& scene, const AudioLevels& audio = {},
                                             const WorkContext& context = {});

}  // namespace mandelreel
