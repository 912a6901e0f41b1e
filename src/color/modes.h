#pragma once

// A colouring is a file in color/modes, and a line here: its name in the code, and in a scene.
// clang-format off
#define MANDELREEL_COLOR_MODES(ADD) \
  ADD(Smooth, "smooth") \
  ADD(Bands, "bands") \
  ADD(Ramp, "ramp") \
  ADD(Binary, "binary") \
  ADD(Distance, "distance") \
  /* end */
// clang-format on

namespace mandelreel {

#define MANDELREEL_ENUMERATOR(mode, name) mode,
enum class ColorMode { MANDELREEL_COLOR_MODES(MANDELREEL_ENUMERATOR) };
#undef MANDELREEL_ENUMERATOR

}  // namespace mandelreel
