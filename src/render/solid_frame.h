#pragma once

#include <functional>
#include <string>
#include <vector>

#include "color/palette.h"
#include "core/cancel.h"
#include "core/film_curve.h"
#include "media/raw_picture.h"
#include "timeline/timeline.h"

namespace mandelreel {

/// Solids are lit far beyond white, so their pictures need a film's shoulder unless the movie is HDR.
Response responseOf(const FrameSpec& frame, const VideoSettings& video);

/// The light before the exposure and the tone map. Runs on the threads of the calling arena.
Image drawSolid(const Timeline& timeline, const FrameSpec& frame, Size size, int samples,
                const std::vector<Palette>& palettes, const Cancel& cancel);

/// The distances to the surface, in either style.
RawPicture rawSolid(const FrameSpec& spec, Size size, const Cancel& cancel);

/// About a camera that is buried in solid matter. Quick.
std::vector<std::string> solidWarnings(const Timeline& timeline);

/// "float" or "double".
std::string solidNumberType(const FrameSpec& spec, Size size);

/// The iterations in force, rounded up.
int64_t solidIterations(const FrameSpec& spec, Size size);

/// What drawSolid costs on one core of a reference machine, from the steps counted on a few patches.
double solidSeconds(const FrameSpec& spec, Size size, int samples);

}  // namespace mandelreel
