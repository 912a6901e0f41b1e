// All that escapes is white.
#include "color/coloring.h"

namespace mandelreel {

Coloring coloringOfBinary() {
  Coloring coloring = coloringOfBands();
  coloring.colors = [](const Palette&) { return std::vector<Rgb>{{1, 1, 1}}; };
  return coloring;
}

}  // namespace mandelreel
