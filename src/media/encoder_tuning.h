#pragma once

#include <map>
#include <string>
#include <vector>

#include "media/video_settings.h"

// What we know about particular encoders, by libav's names for them.
namespace mandelreel {

/// The codecs that have a name of ours: "h264".
std::vector<std::string> codecNames();
/// The encoders that can stand for `codec`, best first. Any other name stands for itself.
std::vector<std::string> encodersFor(const std::string& codec);

/// libav's options for the scene's crf, preset and options; the scene's own options win over all others. With
/// 0 `threads` it gives those that a fingerprint holds. Throws an InputError for an unknown preset.
std::map<std::string, std::string> encoderOptions(const std::string& encoder, const VideoSettings& video,
                                                  int threads);

/// Set if the scene's profile decides between 4:4:4 and 4:2:2, as ProRes's does.
std::optional<bool> wantsFullChroma(const std::string& encoder, const VideoSettings& video);

/// On one core of the reference machine, for a fractal of ordinary detail.
double encoderSecondsPerPixel(const std::string& encoder, const VideoSettings& video);

/// The place in the scene of a key such as "video.size", if it is given.
SourceLocation placeOf(const VideoSettings& video, const std::string& key);

}  // namespace mandelreel
