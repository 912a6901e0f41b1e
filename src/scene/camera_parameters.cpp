#include "scene/parameters.h"

namespace mandelreel {

// clang-format off
std::span<const Parameter> cameraParameters() {
  using enum Parameter::Type;
  static constexpr Parameter kRows[] = {
    {.name = "camera.position", .type = Vector, .scope = kSolids, .fallback = "auto", .unsetWord = "auto",
     .help = "Where the camera is. `auto` keeps the whole solid in view."},
    {.name = "camera.target", .type = Vector, .scope = kSolids, .fallback = "[0, 0, 0]",
     .help = "What it looks at. A keyed camera slows as it nears this point."},
    {.name = "camera.up", .type = Vector, .scope = kSolids, .fallback = "[0, 0, 1]",
     .help = "The direction that is up in the picture."},
    {.name = "camera.fov", .scope = kSolids, .fallback = "45", .range = {0, 360, true}, .unit = "degrees",
     .help = "The field of view from top to bottom: under 180 for `perspective`, and by default 180 for `fisheye`."},
    {.name = "camera.orbit", .scope = kSolids, .fallback = "0", .unit = "degrees", .cycle = 360,
     .help = "Carries the camera round the target, about `up`."},
    {.name = "camera.roll", .scope = kSolids, .fallback = "0", .unit = "degrees", .cycle = 360,
     .help = "Turns the camera about its line of sight."},
    {.name = "camera.aperture", .scope = kSolids, .fallback = "0", .range = {0, 1},
     .help = "Depth of field: the lens's radius as a share of the focus distance. 0 keeps everything sharp."},
    {.name = "camera.focus", .scope = kSolids, .fallback = "auto", .range = {0, 1e9, true}, .unsetWord = "auto",
     .help = "The distance at which the picture is sharp. `auto` is the target's."},
    {.name = "camera.projection", .type = Choice, .scope = kSolids, .fallback = "perspective",
     .choices = "perspective|equirect|fisheye",
     .help = "`equirect` makes a 360° video, and `fisheye` a picture for a dome."},
    {.name = "camera.stereo", .type = Choice, .scope = kSolids, .fallback = "none",
     .choices = "none|top-bottom|side-by-side",
     .help = "Puts two eyes in the frame, the left one at the top or on the left."},
  };
  return kRows;
}
// clang-format on

}  // namespace mandelreel
