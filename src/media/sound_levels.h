#pragma once

#include "media/audio_levels.h"
#include "media/video_settings.h"

namespace mandelreel {

/// Listens to the whole file. Throws an InputError that names the place in the scene, the file and the cause.
AudioLevels measureLevels(const AudioSettings& audio);

/// Seconds from the start of the file to the start of its sound.
double latenessOf(const AudioSettings& audio);

}  // namespace mandelreel
