#include <numbers>

#include "scene/import/formats.h"

namespace mandelreel {
namespace {

/// The program's y runs down the screen. It turns that, stretches it, and mirrors the result if asked to.
void readKallesView(const Fields& fields, Dive& dive) {
  constexpr double kRadiansPerDegree = std::numbers::pi / 180;
  constexpr Matrix2 kUpsideDown{{1, 0, 0, -1}};
  // Files from before version 2.15 have radians that turn the other way. Their skew comes before the turn,
  // as the height of a picture that is 640 wide.
  constexpr double kPlainRatio = 360, kMostWidening = 1e6;
  const double turn =
      fields.has("RotateAngle") ? fields.number("RotateAngle") * kRadiansPerDegree : -fields.number("Rotate");
  const double widening = kPlainRatio / fields.number("Ratio", kPlainRatio);
  if (widening < 1 / kMostWidening || widening > kMostWidening)
    fields.refuse("Ratio", "expected the height of a picture that is 640 wide, such as 360");
  const Stretch stretch{fields.stretchFactor("StretchAmount", 1), fields.number("StretchAngle")};

  Matrix2 matrix = Matrix2::times(std::polar(1.0, turn)) * Matrix2{{widening, 0, 0, 1}} * kUpsideDown;
  if (stretch.factor != 1) matrix = stretch.matrix() * matrix;
  if (fields.number("ImagPointsUp") != 0) matrix = kUpsideDown * matrix;
  const Orientation orientation = Orientation::of(matrix);
  dive.rotation = orientation.rotation;
  dive.flip = orientation.flip;
  dive.stretch = orientation.stretch;
  // Our stretch keeps areas, so the zoom takes the rest.
  if (widening != 1) dive.zoom = dive.zoom / Wide(std::sqrt(widening));
}

}  // namespace

Dive readKallesFraktaler(Fields& fields) {
  Dive dive = fields.view({"Re", "Im", "Zoom", "Iterations"});
  dive.formula = readKallesFormula(fields);
  readKallesView(fields, dive);
  if (fields.number("real", 1) != 1 || fields.number("imag", 1) != 1) {
    fields.lose("real", "the weights of the escape test, which shape the bands outside the set");
  }
  const double bailout = kallesBailoutThatShows(fields).value_or(dive.formula.bailout);
  dive.colors = readKallesColors(fields, bailout);
  if (!dive.colors.empty()) dive.formula.bailout = bailout;
  return dive;
}

}  // namespace mandelreel
