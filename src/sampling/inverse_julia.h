#pragma once

#include <string>
#include <vector>

#include "color/palette.h"
#include "core/cancel.h"
#include "timeline/timeline.h"

namespace mandelreel {

/// The Julia set itself, as a fine line, by inverse iteration.
Image drawInverseJulia(const PlaneSpec& plane, const ColorSettings& color, const Palette& palette, Size size,
                       const Cancel& cancel, bool transparent = false);

/// The same at a moment of a timeline, blurred over the shutter's time by up to `samples` exposures.
Image drawInverseJulia(const Timeline& timeline, const FrameSpec& frame, const std::vector<Palette>& palettes,
                       Size size, int samples, const Cancel& cancel);

/// About a view that is too deep for this method.
std::vector<std::string> inverseJuliaWarnings(const Timeline& timeline);

/// A typical cost of one frame on one core of a reference machine.
double inverseJuliaSeconds(const FrameSpec& frame, Size size, int samples);

}  // namespace mandelreel
