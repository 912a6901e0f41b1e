#include "scene/parameters.h"

namespace mandelreel {

// clang-format off
std::span<const Parameter> solidShapeParameters() {
  using enum Parameter::Type;
  static constexpr Parameter kRows[] = {
    {.name = "power", .scope = kBulbs, .fallback = "8", .range = {1, 64, true},
     .help = "The bulb's exponent. It need not be whole."},
    {.name = "c", .type = Vector, .scope = kJuliabulb, .fallback = "[0.35, 0.35, -0.4]", .range = {-100, 100},
     .help = "The constant of a Juliabulb."},
    {.name = "scale", .scope = kMandelbox, .fallback = "2", .range = {-16, 16},
     .help = "What each step of a Mandelbox multiplies by. The best lie from 1.5 to 3, of either sign."},
    {.name = "min_radius", .scope = kMandelbox, .fallback = "0.5", .range = {0.01, 1},
     .help = "Within this radius, a Mandelbox's inversion gives way to a plain magnification."},
    {.name = "fold", .scope = kMandelbox, .fallback = "1", .range = {0, 16},
     .help = "Where a Mandelbox folds each coordinate back."},
    {.name = "scale", .scope = kMenger, .fallback = "3", .range = {1.1, 16},
     .help = "How many times smaller each level of a Menger sponge is than the last."},
    {.name = "twist", .type = Vector, .scope = kMenger, .fallback = "[0, 0, 0]", .unit = "degrees", .cycle = 360,
     .help = "Turns each level of a Menger sponge against the last, about x, then y, then z."},
    {.name = "iterations", .type = Integer, .scope = kSolids, .fallback = "auto", .range = {1, 100000},
     .unsetWord = "auto",
     .help = "The steps that shape the solid, or a sponge's levels. `auto` follows the shape and the view."},
    {.name = "bailout", .scope = kBulbs | kMandelbox, .fallback = "auto", .range = {0, 1e9, true}, .unsetWord = "auto",
     .help = "The radius past which a point has escaped. `auto` follows the shape."},
    {.name = "style", .type = Choice, .scope = kSolids, .fallback = "surface", .choices = "surface|volume",
     .help = "A lit surface, or glowing fog."},
    {.name = "inside_out", .type = Flag, .scope = kSolids, .fallback = "false",
     .help = "Makes the set hollow and everything else solid, for a camera inside it."},

  };
  return kRows;
}
// clang-format on

}  // namespace mandelreel
