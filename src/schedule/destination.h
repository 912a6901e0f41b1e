#pragma once

#include <filesystem>

#include "scene/scene.h"

namespace mandelreel {

/// Makes the missing folders above `output`. Throws, before any work is spent, if it could not be written or
/// is a file that the scene reads.
void prepareDestination(const std::filesystem::path& output, const Scene& scene);

}  // namespace mandelreel
