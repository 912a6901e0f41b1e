#pragma once

#include <optional>
#include <string_view>

#include "color/palette.h"

namespace mandelreel {

std::optional<Palette> builtInPalette(std::string_view name);

}  // namespace mandelreel
