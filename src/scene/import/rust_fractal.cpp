#include <fmt/core.h>

#include "core/text.h"
#include "scene/import/formats.h"
#include "scene/yaml.h"

namespace mandelreel {

Dive readRustFractal(Fields& fields) {
  Dive dive = fields.view({"real", "imag", "zoom", "iterations"});
  const std::string type = plainKey(fields.text("fractal_type"));
  if (type == "burningship" || type == "burning_ship") {
    dive.formula.fold = Fold::Absolute;
  } else if (!type.empty() && type != "mandelbrot") {
    fields.refuseFormula("fractal_type", fmt::format("the fractal '{}'", excerpt(type)));
  }
  dive.formula.power = fields.as("power", "fractal_power", fields.as("power", "power", 2));
  dive.flip = true;  // its imaginary axis points down
  dive.rotation = fields.as("rotation", "rotate", 0);
  if (fields.has("palette")) fields.lose("palette", "the palette");
  return dive;
}

}  // namespace mandelreel
