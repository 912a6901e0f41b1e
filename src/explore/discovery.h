#pragma once

#include <optional>

#include "explore/painter.h"

namespace mandelreel::explore {

struct DiscoveredDive {
  Revision scene;
  std::string summary;
};

/// Invents a dive from the viewpoint. It keeps the scene's size and music, and colours that the user chose.
/// `depth` is a zoom as typed; empty is what suits. Throws as `discover` does.
DiscoveredDive discoverFrom(const Viewpoint& viewpoint, const std::string& depth, uint64_t seed,
                            const WorkContext& context);

}  // namespace mandelreel::explore
