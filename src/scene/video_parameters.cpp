#include "scene/limits.h"
#include "scene/parameters.h"

namespace mandelreel {

// clang-format off
std::span<const Parameter> videoParameters() {
  using enum Parameter::Type;
  static constexpr Parameter kRows[] = {
    {.name = "video.size", .type = Size, .fallback = "1280x720",
     .help = "The whole frame, in pixels. The default for `equirect` is 2048x1024."},
    {.name = "video.fps", .type = FrameRate, .fallback = "30", .range = {0.001, 1000},
     .help = "Frames a second. 23.976, 29.97, 59.94 and their like stand for the exact NTSC rates."},
    {.name = "video.duration", .type = Time, .range = {0, limits::kSeconds},
     .help = "The movie's length. Without one, it ends at the last keyframe, or else with the audio."},
    {.name = "video.loop", .type = Flag, .fallback = "false",
     .help = "Brings every track back to its start at the end, smoothly."},
    {.name = "video.codec", .type = Text,
     .help = "`h264`, `hevc`, `av1`, `prores`, `ffv1` or a libav encoder. The container picks the default."},
    {.name = "video.crf", .fallback = "18", .range = {0, 63}, .fixed = true,
     .help = "Lower is better and larger. With H.264, 0 is lossless."},
    {.name = "video.preset", .type = Text, .fallback = "medium",
     .help = "The encoder's effort, from `ultrafast` to `veryslow`."},
    {.name = "video.bit_depth", .type = Integer, .fallback = "8", .range = {8, 16}, .unit = "bits", .fixed = true,
     .help = "8 or 10 for most codecs; 16 for PNG."},
    {.name = "video.hdr", .type = Choice, .fallback = "none", .choices = "none|pq|hlg",
       .help = "High dynamic range: BT.2020, at least 10 bits, HEVC by default. Light of 1 is reference white."},
      {.name = "video.alpha", .type = Flag, .fallback = "false",
       .help = "Makes the inside of a plane set, or the background of a solid, transparent."},
      {.name = "video.options", .type = Options,
     .help = "Passed to the encoder as they are."},
    {.name = "video.audio", .type = Audio,
     .help = "The soundtrack."},
  };
  return kRows;
}

std::span<const Parameter> audioParameters() {
  using enum Parameter::Type;
  static constexpr Parameter kRows[] = {
    {.name = "file", .type = File, .help = "Any sound or movie file that libav reads."},
    {.name = "offset", .type = Time, .fallback = "0", .range = {-limits::kSeconds, limits::kSeconds},
     .help = "How far into the sound the movie starts. A negative offset delays the sound."},
    {.name = "fade", .type = Time, .fallback = "0", .range = {0, limits::kSeconds},
     .help = "The length of the fade in, and of the fade out."},
  };
  return kRows;
}
// clang-format on

}  // namespace mandelreel
