#include <array>
#include "scene/limits.h"

#include "color/layers/parts.h"
#include "color/modes.h"
#include "core/text.h"
#include "scene/fractals.h"

namespace mandelreel {
namespace {

constexpr auto kFractalChoices = [] {
  std::array<char, 32 * std::size(kFractals)> text{};
  size_t size = 0;
  for (const Fractal& fractal : kFractals) {
    if (size > 0) text.at(size++) = '|';
    for (const char letter : fractal.name) text.at(size++) = letter;
  }
  return text;
}();

#define MANDELREEL_CHOICE(mode, name) "|" name
constexpr auto kColorModeChoices = std::string_view(MANDELREEL_COLOR_MODES(MANDELREEL_CHOICE)).substr(1);
#undef MANDELREEL_CHOICE

}  // namespace

// clang-format off
std::span<const Parameter> pictureParameters() {
  using enum Parameter::Type;
  static constexpr Parameter kRows[] = {
    {.name = "version", .type = Integer, .fallback = "1", .range = {1, 1}, .fixed = true,
     .help = "The version of the scene format."},
    {.name = "title", .type = Text,
     .help = "Stored in the movie's metadata."},
    {.name = "fractal", .type = Choice, .fallback = "mandelbrot",
     .choices = kFractalChoices.data(),
     .help = "What to draw."},
    {.name = "steps", .type = Steps, .scope = kPlanes, .help = "A formula of one's own, in place of the fractal's: steps that take turns. See [formulas.md](formulas.md)."},
      {.name = "power", .scope = kPlanes, .fallback = "2", .range = {1, 64, true},
     .shapesFormula = true, .help = "The exponent of z. It need not be whole."},
    {.name = "c", .type = Complex, .scope = kJuliaPlane, .fallback = "[-0.8, 0.156]",
     .shapesFormula = true, .help = "The constant of a Julia set."},
    {.name = "iterations", .type = Integer, .scope = kPlanes, .fallback = "auto", .range = {1, 1e15},
     .unsetWord = "auto",
     .help = "A point that has not escaped after this many steps is inside."},
    {.name = "bailout", .scope = kPlanes, .fallback = "auto", .range = {0, 1e30, true}, .unsetWord = "auto",
     .shapesFormula = true, .help = "The radius past which a point has escaped. `auto` is 256, or more if the power or `c` needs it."},
    {.name = "center", .type = Complex, .scope = kPlanes, .fallback = "[0, 0]",
     .help = "The point in the middle of the picture. The Mandelbrot set's default is `[-0.5, 0]`."},
    {.name = "zoom", .type = Zoom, .scope = kPlanes, .fallback = "1",
     .help = "Magnification: the picture is 4 / zoom high."},
    {.name = "radius", .type = Radius, .scope = kPlanes,
     .help = "Half the picture's height, in place of `zoom`."},
    {.name = "bounds", .type = Bounds, .scope = kPlanes,
     .help = "A rectangle to fit inside the frame, in place of `center` and `zoom`."},
    {.name = "rotation", .scope = kPlanes, .fallback = "0", .unit = "degrees", .cycle = 360,
     .help = "Turns the view anticlockwise, so that the fractal appears to turn clockwise."},
    {.name = "flip", .type = Flag, .scope = kPlanes, .fallback = "false",
     .help = "Mirrors the picture top to bottom."},
    {.name = "stretch.factor", .scope = kPlanes, .fallback = "1", .range = {1e-9, 1e9}, .unsetWord = "auto", .standsForSection = true,
       .help = "Skews the view: it covers this many times more along `angle`, and as many times less across. `stretch: auto` undoes the set's own skew at each depth."},
      {.name = "stretch.angle", .scope = kPlanes, .fallback = "0", .unit = "degrees", .cycle = 180,
       .help = "The direction of the stretch, on the screen."},
      {.name = "method", .type = Choice, .scope = kPlanes, .fallback = "escape", .choices = "escape|inverse",
     .help = "`inverse` draws the outline of a Julia set by inverse iteration."},

    {.name = "color.look", .type = Look, .help = "A built-in look, or a file with a `color` block. The scene's own keys override it."},
      {.name = "color.layers", .type = Layers, .scope = kPlanes, .help = "Named layers, from the bottom up. `off` drops one of the look's."},
      {.name = "color.shader", .type = Shader, .scope = kPlanes, .help = "GLSL that defines `vec3 colour(void)`: a `.glsl` file, or the text itself."},
      {.name = "color.uniforms", .type = Uniforms, .scope = kPlanes, .help = "The values of the shader's uniforms, by name."},
      {.name = "color.mode", .type = Choice, .fallback = "smooth", .choices = kColorModeChoices,
     .help = "How an escape count picks its colour, where there are no layers and no shader. It wins over those of a look."},
    {.name = "color.palette", .type = Palette, .fallback = "ember",
     .help = "The colours. Keys cross-fade from one palette to the next."},
    {.name = "color.period", .fallback = "auto", .range = {0, 1e15, true}, .unit = "iterations",
     .unsetWord = "auto",
     .help = "The length of one trip round the palette."},
    {.name = "color.offset", .fallback = "0", .unit = "trips", .cycle = 1,
     .help = "Shifts the palette. Key it to cycle the colours."},
    {.name = "color.inside", .type = Color, .fallback = "black", .unsetWord = "palette",
     .help = "The colour of the set itself. `palette` takes the palette's first entry."},
    {.name = "color.relief", .fallback = "0", .range = {0, 100},
     .help = "The strength of slope lighting. 0 is flat."},
    {.name = "color.light_angle", .fallback = "45", .unit = "degrees", .cycle = 360,
     .help = "Where the light of `relief`, and of the `slope` source, comes from."},
    {.name = "color.exposure", .fallback = "1", .range = {0, 1000},
     .help = "Multiplies the picture's light. Key it to 0 for a fade to black."},

    {.name = "quality.samples", .type = Integer, .fallback = "4", .range = {1, 4096}, .fixed = true,
     .help = "Samples for each pixel. 1 takes the pixel's centre alone."},
    {.name = "quality.shutter", .fallback = "0", .range = {0, 4}, .unit = "frames",
     .help = "Motion blur: how long the shutter is open. Film cameras use 0.5."},
    {.name = "quality.reuse", .type = Choice, .fallback = "auto", .choices = "off|auto",
     .help = "`auto` shares samples between frames. `off` computes each frame by itself."},

    {.name = "overlay.readout", .type = Flag, .fallback = "false",
     .help = "Shows the centre, zoom, `c`, power and iterations."},
    {.name = "overlay.inset", .type = Flag, .fallback = "false",
     .help = "For a Julia set, shows the Mandelbrot set with the path of `c`."},
    {.name = "overlay.text", .type = Captions,
     .help = "Text over the whole movie, or a list of timed captions."},
    {.name = "overlay.font", .type = File,
     .help = "A TrueType or OpenType font for the overlays."},
  };
  return kRows;
}

std::span<const Parameter> layerParameters() {
  using enum Parameter::Type;
  const auto namesOf = [](const auto& table) {
    std::vector<std::string> names;
    names.reserve(table.size());
    for (const auto& row : table) names.emplace_back(row.name);
    return joined(names, "|");
  };
  static const std::string sources = namesOf(layerSources()), curves = namesOf(layerCurves()),
                           shapes = namesOf(layerShapes()), blends = namesOf(layerBlends());
  static const Parameter rows[] = {
      {.name = "source", .type = Choice, .fallback = "count", .choices = sources, .help = "What the layer reads from each sample."},
      {.name = "curve", .type = Choice, .fallback = "linear", .choices = curves, .help = "Bends that value."},
      {.name = "period", .fallback = "1", .range = {0, 1e15, true}, .help = "How much of the bent value makes one trip."},
      {.name = "offset", .fallback = "0", .unit = "trips", .cycle = 1, .help = "Shifts the trip."},
      {.name = "shape", .type = Choice, .fallback = "saw", .choices = shapes, .help = "How a trip runs through the palette."},
      {.name = "palette", .type = Palette, .help = "Its own colours, in place of `color.palette` and `color.offset`."},
      {.name = "gain", .fallback = "1", .range = {0, 100}, .help = "Multiplies the layer's sRGB codes. Above 1, it can be brighter than white."},
      {.name = "soften", .fallback = "0", .range = {0, 1000}, .unit = "samples", .help = "Nearer to the set than this, the layer fades to its mean colour, so that patterns too fine to draw make no noise."},
      {.name = "blend", .type = Choice, .fallback = "normal", .choices = blends, .help = "How it joins the layers below."},
      {.name = "opacity", .fallback = "1", .range = {0, 1}, .help = "The strength of the blend."},
  };
  return rows;
}

std::span<const Parameter> captionParameters() {
  using enum Parameter::Type;
  static constexpr Parameter kRows[] = {
    {.name = "text", .type = Text, .help = "Drawn as typed. It may have several lines."},
    {.name = "start", .type = Time, .fallback = "0", .range = {0, limits::kSeconds}, .help = "When it appears."},
    {.name = "end", .type = Time, .range = {0, limits::kSeconds}, .help = "When it is gone. Without one, it stays."},
    {.name = "fade", .type = Time, .fallback = "0", .range = {0, limits::kSeconds},
     .help = "The length of the fade in after `start`, and of the fade out before `end`."},
    {.name = "position", .type = Choice, .fallback = "bottom", .choices = "top|middle|bottom",
     .help = "Where it stands."},
    {.name = "size", .fallback = "0.06", .range = {0, 1, true}, .fixed = true,
     .help = "The height of a line, as a share of the picture's."},
    {.name = "color", .type = Color, .fallback = "white", .fixed = true, .help = "The colour of the letters."},
  };
  return kRows;
}

std::span<const Parameter> keyframeParameters() {
  using enum Parameter::Type;
  static constexpr Parameter kRows[] = {
    {.name = "time", .type = Time, .range = {0, limits::kSeconds}, .help = "When the keyframe's values are reached."},
    {.name = "ease", .type = Choice, .fallback = "smooth", .choices = "smooth|linear|in|out|in-out|hold",
     .help = "How they are reached."},
    {.name = "ease_time", .type = Time, .range = {0, limits::kSeconds},
     .help = "The longest that speeding up or slowing down may take."},
    {.name = "path", .type = Choice, .fallback = "direct", .choices = "direct|fly|dive",
     .help = "`fly` reaches the keyframe's view by pulling out, crossing over and diving in. `dive` brings its centre to the middle within five doublings."},
    {.name = "pace", .type = Choice, .fallback = "even", .choices = "even|auto",
     .help = "`auto` zooms slowly past shapes and quickly through plain stretches."},
  };
  return kRows;
}
// clang-format on

}  // namespace mandelreel
