#pragma once

#include <filesystem>
#include <map>
#include <optional>
#include <string>

#include "core/errors.h"
#include "core/image.h"
#include "core/projection.h"

namespace mandelreel {

struct FrameRate {
  int numerator = 30, denominator = 1;

  double perSecond() const { return static_cast<double>(numerator) / denominator; }
  double timeOf(int64_t frame) const { return static_cast<double>(frame) * denominator / numerator; }
};

struct AudioSettings {
  std::filesystem::path file;
  double offset = 0;  ///< seconds into the sound at which the movie starts; negative delays the sound
  double fade = 0;    ///< seconds of fade in and of fade out
  SourceLocation where;
};

enum class Hdr { None, Pq, Hlg };

/// The scene's `video` section, and what else a movie file must know.
struct VideoSettings {
  Size size{1280, 720};
  FrameRate fps;
  std::string codec;  ///< empty: the container's usual one
  double crf = 18;
  std::string preset = "medium";
  int bitDepth = 8;
  Hdr hdr = Hdr::None;
  bool alpha = false;
  /// Sets the encoder up as release 0.1.0 did, so that its segments can be joined to new ones.
  bool asFirstRelease = false;
  std::map<std::string, std::string> options;
  std::optional<AudioSettings> audio;
  Projection projection = Projection::Perspective;
  Stereo stereo = Stereo::None;
  /// By key, such as "video.size", for the values that the scene gives.
  std::map<std::string, SourceLocation> where;

  /// HDR needs at least 10.
  int bits() const { return hdr == Hdr::None ? bitDepth : std::max(bitDepth, 10); }
};

}  // namespace mandelreel
