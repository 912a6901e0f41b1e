#pragma once

#include <string>

#include "media/video_settings.h"

namespace mandelreel::explore {

/// The sound's first hour as a small mono WAV file, which every browser can play. Throws InputError.
std::string previewSound(const AudioSettings& audio);

}  // namespace mandelreel::explore
