#pragma once

#include <filesystem>

#include "scene/scene.h"

namespace mandelreel {

/// Makes the missing folders above `output`. Throws, before any work is spent, if it could not be written or
/// is a file that the scene reads.
void prepareDestination(const std::filesystem::path& output, const Scene& scene);

/// `pattern` with `frame` in place of the %d or %05d in its file name. Throws an InputError unless it has
/// exactly one.
std::filesystem::path numberedPath(const std::filesystem::path& pattern, int64_t frame);

}  // namespace mandelreel
