#pragma once

#include <limits>
#include <span>
#include <string>
#include <string_view>
#include <vector>

namespace mandelreel {

/// The fractals that a parameter applies to, as a set of bits.
using Scope = unsigned;
constexpr Scope kParameterPlane = 1, kJuliaPlane = 2, kMandelbulb = 4, kJuliabulb = 8, kMandelbox = 16,
                kMenger = 32;
constexpr Scope kPlanes = kParameterPlane | kJuliaPlane, kBulbs = kMandelbulb | kJuliabulb;
constexpr Scope kSolids = kBulbs | kMandelbox | kMenger;

/// One row of the table that parsing, checks, `--set`, tracks, the schema and the reference page all read.
struct Parameter {
  enum class Type {
    // These can be keyed:
    Number,
    Integer,
    Vector,   ///< [x, y, z]
    Color,    ///< "#rrggbb"
    Complex,  ///< exact, with any number of digits
    Zoom,
    Radius,  ///< another spelling of `zoom`
    Bounds,  ///< another spelling of `center` and `zoom`
    Palette,
    Layers,    ///< a map whose numbers each get a row of their own; see look_reader.h
    Uniforms,  ///< likewise
    // These cannot:
    Look,
    Shader,
    Steps,
    Flag,
    Choice,
    Text,
    Time,
    File,
    Size,
    FrameRate,
    Options,
    Audio,
    Captions,
  };
  /// Of a number, or of each part of a vector.
  struct Range {
    double least = -1e9, most = 1e9;
    bool aboveLeast = false;  ///< `least` itself is out

    bool holds(double value) const { return (aboveLeast ? value > least : value >= least) && value <= most; }
    std::string describe() const;
  };

  std::string_view name{};
  Type type = Type::Number;
  Scope scope = kPlanes | kSolids;
  std::string_view fallback{};  ///< the default, in YAML; empty for none
  Range range{};
  std::string_view unit{};
  double cycle = 0;               ///< values that differ by this look the same, so a loop may end there
  std::string_view choices{};     ///< "a|b|c", in the order of the enum that they are read into
  std::string_view unsetWord{};   ///< such as "auto": accepted, and read as an empty std::optional
  bool fixed = false;             ///< a number that cannot be keyed
  bool standsForSection = false;  ///< takes the value that is given in place of its section's map
  bool shapesFormula = false;  ///< changes what becomes of a point, so samples do not outlive a change of it
  std::string_view help{};

  bool isKeyable() const { return type <= Type::Uniforms && !fixed; }
  std::vector<std::string> choiceList() const;
};

/// Every row, in the order of the reference page. A name may have a row for planes and others for solids.
const std::vector<const Parameter*>& parameters();
/// The row for `fractal` if there is one, else the nearest other row of that name, else null.
const Parameter* findParameter(std::string_view name, Scope fractal);
/// Whether `name` holds other parameters, as "video" does.
bool isSection(std::string_view name);

/// What a keyframe holds besides parameters.
std::span<const Parameter> keyframeParameters();
/// The fields of an item of `overlay.text`, and of `video.audio`.
std::span<const Parameter> captionParameters();
std::span<const Parameter> audioParameters();

/// The fields of an entry of `color.layers`.
std::span<const Parameter> layerParameters();

/// The tables that parameters() joins, each in a file of its own.
std::span<const Parameter> pictureParameters();
std::span<const Parameter> solidShapeParameters();
std::span<const Parameter> cameraParameters();
std::span<const Parameter> solidLookParameters();
std::span<const Parameter> videoParameters();

}  // namespace mandelreel
