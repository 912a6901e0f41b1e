// Smooth colours, with the set drawn as a line however thin it is.
#include "color/coloring.h"

namespace mandelreel {

Coloring coloringOfDistance() {
  Coloring coloring = coloringOfSmooth();
  coloring.outlinesSet = true;
  return coloring;
}

}  // namespace mandelreel
