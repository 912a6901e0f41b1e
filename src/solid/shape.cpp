#include "solid/shape.h"

#include <string>
#include <utility>

#include "core/errors.h"

namespace mandelreel::solid {

std::shared_ptr<const Shape> makeShape(const SolidSettings& settings, double closeness) {
  static constexpr std::pair<std::string_view, ShapeMaker*> kShapes[] = {
      {"mandelbulb", makeBulb},
      {"juliabulb", makeBulb},
      {"mandelbox", makeMandelbox},
      {"menger", makeMenger},
  };
  for (const auto& [name, make] : kShapes)
    if (name == settings.fractal) return make(settings, closeness);
  throw Error("no solid is named " + std::string(settings.fractal));
}

}  // namespace mandelreel::solid
