#pragma once

#include "media/movie_format.h"
#include "schedule/frame_range.h"
#include "schedule/movie.h"

namespace mandelreel {

/// 16 hexadecimal digits that change with anything of the job that changes the stored frames, and with
/// nothing else: every release gives a job the same ones.
std::string fingerprintOf(const Movie& movie, const MovieFormat& format, FrameRange frames);

}  // namespace mandelreel
