#pragma once

#include <array>
#include <string_view>

namespace mandelreel {

/// A kind of movie file.
struct Container {
  std::string_view extension;
  const char* muxer;
  std::string_view usualCodec;
  std::array<const char*, 2> soundEncoders;  ///< the first that is installed is used
  bool holdsProjection;                      ///< the 360° and stereo metadata
  std::string_view codecWithAlpha = {};

  bool isGif() const { return extension == ".gif"; }
  /// MP4 and QuickTime, which keep an index that can be moved to the front.
  bool isBoxed() const { return extension == ".mp4" || extension == ".mov"; }
};

inline constexpr std::array kContainers{
    Container{".mp4", "mp4", "h264", {"aac"}, true},
    Container{".mov", "mov", "h264", {"aac"}, false, "prores"},
    Container{".mkv", "matroska", "h264", {"flac"}, true, "ffv1"},
    Container{".webm", "webm", "vp9", {"libopus", "libvorbis"}, true, "vp9"},
    Container{".gif", "gif", "gif", {}, false},
};

}  // namespace mandelreel
