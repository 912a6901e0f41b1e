#pragma once

#include <cmath>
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

struct TimedCaption {
  std::string text;
  double start = 0, end = HUGE_VAL, fade = 0;
  int position = 0;
  double size = 0;
  Rgb color;
};

/// A checked scene file. Cheap to copy; paths are resolved against the scene's folder.
struct Scene {
  std::filesystem::path path;
  std::string text;        ///< UTF-8 YAML with the overrides applied, which reads back as this scene
  std::string storedText;  ///< the same with the shader's text in it, for the movie to carry
  std::string title;
  VideoSettings video;
  std::optional<double> duration;  ///< as given, else the last keyframe's time
  bool loop = false;
  int samples = 4;
  bool reuse = true;
  std::vector<PaletteSource> palettes;  ///< never empty
  std::optional<std::filesystem::path> font;
  std::vector<TimedCaption> captions;
  std::shared_ptr<const Tracks> tracks;
  std::vector<std::string> warnings;

  // What others may ask of the tracks, by a parameter's name:
  /// Whether the parameter applies to the scene's fractal.
  bool has(std::string_view name) const;
  /// The word of a choice.
  std::string choice(std::string_view name) const;
  bool followsFormula(std::string_view name) const;
  /// Rising, from 0.
  std::vector<double> keyTimes(std::string_view name) const;
  /// From the bottom up, the look's included. A field of one is the parameter "color.layers.NAME.FIELD".
  std::vector<std::string> layerNames() const;

  /// Every value as text that comments, layout, key order, the title and the scene's folder do not change.
  /// A key that release 0.1.0 lacked appears only if the scene uses it, so new keys leave the text of older
  /// scenes, and with it their work folders, as they were.
  std::string canonical() const;
  /// The palette, font and audio files whose contents shape the movie.
  std::vector<std::filesystem::path> inputFiles() const;
};

/// `overrides` are "key.path=YAML". Throws one InputError that lists every fault.
Scene loadScene(const std::filesystem::path& path, const std::vector<std::string>& overrides = {});
Scene parseScene(std::string_view bytes, const std::filesystem::path& path = "scene.yaml",
                 const std::vector<std::string>& overrides = {});

}  // namespace mandelreel
