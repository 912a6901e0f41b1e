#pragma once

#include <filesystem>
#include <map>

#include "color/settings.h"
#include "media/video_settings.h"
#include "scene/scene.h"
#include "scene/tracks.h"
#include "scene/yaml.h"

// Values that have a shape of their own. Each function throws a Fault; the caller fills in `where`.
namespace mandelreel {

PaletteSource readPalette(const YamlNode& node, const std::filesystem::path& folder);
std::vector<TimedCaption> readCaptions(const YamlNode& node);
AudioSettings readAudio(const YamlNode& node, const std::filesystem::path& folder);
Size readPictureSize(const YamlNode& node);
FrameRate readRate(const Parameter& row, const YamlNode& node);
std::map<std::string, std::string> readOptions(const YamlNode& node);

/// Where the name of a gradient starts in "file.ugr#name": the index of the '#', or else the length.
size_t paletteNameStart(std::string_view text);
/// The same text for equal palettes, wherever their files are.
std::string canonicalPalette(const PaletteSource& palette);

}  // namespace mandelreel
