#pragma once

#include <filesystem>
#include <string>
#include <string_view>
#include <vector>

#include "scene/dive_writer.h"

namespace mandelreel {

/// Another program's location.
struct Import {
  Dive dive;
  std::vector<std::string> warnings;  ///< what could not be carried over; the dive's notes say so too
};

/// Such as ".kfr".
std::vector<std::string> locationExtensions();
bool isLocationFile(const std::filesystem::path& path);

/// Less its extension, and the .f3 before that.
std::filesystem::path withoutLocationEnding(std::filesystem::path path);

/// The format follows the extension. Throws InputError for a bad file, and for a fractal that cannot be
/// drawn.
Import loadLocation(const std::filesystem::path& path);
Import parseLocation(std::string_view bytes, const std::filesystem::path& path);
/// Only `dive.colors` and the warnings, so the file needs no place and may have any formula.
Import parseLocationColors(std::string_view bytes, const std::filesystem::path& path);

}  // namespace mandelreel
