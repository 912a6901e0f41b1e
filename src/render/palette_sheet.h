#pragma once

#include <string>
#include <utility>
#include <vector>

#include "color/palette.h"

namespace mandelreel {

/// Each palette on the same view of the Mandelbrot set, with its name and one trip round it.
Image drawPaletteSheet(const std::vector<std::pair<std::string, Palette>>& palettes);

}  // namespace mandelreel
