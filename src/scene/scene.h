#pragma once

#include <filesystem>
#include <memory>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "color/settings.h"
#include "media/video_settings.h"

namespace mandelreel {

/// The parameters' values and keys, which the timeline reads.
struct Tracks;

/// A checked scene file. Cheap to copy; paths are resolved against the scene's folder.
struct Scene {
  std::filesystem::path path;
  std::string text;  ///< UTF-8 YAML with the overrides applied, which reads back as this scene
  std::string title;
  VideoSettings video;
  std::optional<double> duration;  ///< as given, else the last keyframe's time
  bool loop = false;
  int samples = 4;
  bool reuse = true;
  std::vector<PaletteSource> palettes;  ///< never empty
  std::optional<std::filesystem::path> font;
  std::shared_ptr<const Tracks> tracks;
  std::vector<std::string> warnings;

  /// Every value as text that comments, layout, key order, the title and the scene's folder do not change.
  std::string canonical() const;
  /// The palette, font and audio files whose contents shape the movie.
  std::vector<std::filesystem::path> inputFiles() const;
};

/// `overrides` are "key.path=YAML". Throws one InputError that lists every fault.
Scene loadScene(const std::filesystem::path& path, const std::vector<std::string>& overrides = {});
Scene parseScene(std::string_view bytes, const std::filesystem::path& path = "scene.yaml",
                 const std::vector<std::string>& overrides = {});

}  // namespace mandelreel
