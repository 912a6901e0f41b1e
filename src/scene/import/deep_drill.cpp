#include "scene/import/formats.h"

namespace mandelreel {

/// The program draws only the Mandelbrot set.
Dive readDeepDrill(Fields& fields) {
  Dive dive = fields.view({"location.real", "location.imag", "location.zoom", "location.depth"});
  for (const std::string_view section : {"palette", "colors", "texture"}) {
    if (fields.hasSection(section)) fields.lose(section, "the section [" + std::string(section) + "]");
  }
  return dive;
}

}  // namespace mandelreel
