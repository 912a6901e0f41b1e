#pragma once

#include <span>

namespace mandelreel::solid {

/// Replaces each value by `lightBehindFilm` of it. One at a time, that costs a twentieth of a bulb's frame.
void undoFilm(std::span<float> shown);

}  // namespace mandelreel::solid
