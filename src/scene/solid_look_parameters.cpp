#include "scene/parameters.h"

namespace mandelreel {

// clang-format off
std::span<const Parameter> solidLookParameters() {
  using enum Parameter::Type;
  static constexpr Parameter kRows[] = {
    {.name = "camera.eye_separation", .scope = kSolids, .fallback = "auto", .range = {0, 1000}, .unsetWord = "auto",
     .help = "The distance between the eyes of a stereo picture. `auto` follows `camera.eye_ratio`."},
    {.name = "camera.eye_ratio", .scope = kSolids, .fallback = "0.033", .range = {0, 1},
     .help = "The distance between the eyes, as a share of the distance to the target."},

    {.name = "light.azimuth", .scope = kSolids, .fallback = "-50", .unit = "degrees", .cycle = 360,
     .help = "How far to the camera's right the main light stands. At 180 it is behind the solid."},
    {.name = "light.elevation", .scope = kSolids, .fallback = "40", .unit = "degrees", .cycle = 360,
     .help = "How far above the camera it stands."},
    {.name = "light.color", .type = Color, .scope = kSolids, .fallback = "#fff2e0",
     .help = "The colour of the main light."},
    {.name = "light.intensity", .scope = kSolids, .fallback = "1", .range = {0, 1000},
     .help = "The strength of the main light."},
    {.name = "light.shadows", .scope = kSolids, .fallback = "1", .range = {0, 1},
     .help = "How dark its shadows are. 0 turns them off."},
    {.name = "light.softness", .scope = kSolids, .fallback = "0.3", .range = {0, 1},
     .help = "How blurred their edges are."},
    {.name = "light.ambient", .scope = kSolids, .fallback = "1", .range = {0, 1000},
     .help = "The strength of the light that comes from all around."},
    {.name = "light.ambient_color", .type = Color, .scope = kSolids, .fallback = "#b8d0ff",
     .help = "The colour of the light from above."},
    {.name = "light.occlusion", .scope = kSolids, .fallback = "1", .range = {0, 4},
     .help = "How much crevices darken. 0 turns ambient occlusion off."},

    {.name = "material.specular", .scope = kSolids, .fallback = "0.5", .range = {0, 100},
     .help = "The strength of highlights."},
    {.name = "material.roughness", .scope = kSolids, .fallback = "0.35", .range = {0, 1},
     .help = "The width of highlights: 0.1 is wet, and 1 is chalk."},
    {.name = "material.color_spread", .scope = kSolids, .fallback = "1", .range = {-1000, 1000},
     .help = "How much of the palette the solid spans. 0 is one colour; below 0, the palette runs backward."},

    {.name = "background.top", .type = Color, .scope = kSolids, .fallback = "#1a2234",
     .help = "The colour behind the solid, at the top."},
    {.name = "background.bottom", .type = Color, .scope = kSolids, .fallback = "#05060a",
     .help = "The colour behind the solid, at the bottom."},
    {.name = "glow.strength", .scope = kSolids, .fallback = "0.3", .range = {0, 100},
     .help = "The halo round a surface's outline."},
    {.name = "glow.color", .type = Color, .scope = kSolids, .fallback = "#70a8ff",
     .help = "The colour of the halo."},
    {.name = "fog.density", .scope = kSolids, .fallback = "0", .range = {0, 1000},
     .help = "Haze in front of a surface. At 1, a third of the light from as far as the target gets through."},
    {.name = "fog.color", .type = Color, .scope = kSolids, .fallback = "background", .unsetWord = "background",
     .help = "The colour of the haze."},

    {.name = "volume.density", .scope = kSolids, .fallback = "1", .range = {0, 1000},
     .help = "How thick the glowing fog of `style: volume` is."},
    {.name = "volume.brightness", .scope = kSolids, .fallback = "1", .range = {0, 1000},
     .help = "How brightly it glows."},
  };
  return kRows;
}
// clang-format on

}  // namespace mandelreel
