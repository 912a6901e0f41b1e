#include "color/coloring.h"

namespace mandelreel {

Coloring coloringOf(ColorMode mode) {
#define MANDELREEL_FUNCTION(mode, name) coloringOf##mode,
  constexpr std::array kColorings{MANDELREEL_COLOR_MODES(MANDELREEL_FUNCTION)};
#undef MANDELREEL_FUNCTION
  return kColorings.at(static_cast<size_t>(mode))();
}

}  // namespace mandelreel
