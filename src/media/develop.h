#pragma once

#include "core/film_curve.h"
#include "core/image.h"

namespace mandelreel {

/// The first half of the output stage: the exposure, and then the tone map. Overlays go on after it, and
/// pixels.h does the rest.
void develop(Image& image, float exposure, Response response);

}  // namespace mandelreel
