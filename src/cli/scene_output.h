#pragma once

#include <filesystem>
#include <string_view>

namespace mandelreel {

/// Writes a scene and says how to see it. Another scene of that name may be somebody's work, and is kept as a
/// backup.
void saveScene(const std::filesystem::path& path, std::string_view text);

}  // namespace mandelreel
