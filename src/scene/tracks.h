#pragma once

#include <array>
#include <cmath>
#include <deque>
#include <map>
#include <memory>
#include <string>
#include <vector>

#include "color/settings.h"
#include "core/decimal.h"
#include "core/rgb.h"
#include "formula/steps.h"
#include "scene/expression.h"
#include "scene/faults.h"
#include "scene/fractals.h"

namespace mandelreel {

/// A parameter's value. Its type says which field is in use.
struct Value {
  /// A number, a vector or sRGB codes; the index of a choice or a palette; 0 or 1 for a flag.
  std::array<double, 3> numbers{};
  DecimalComplex point;
  Wide radius;
  bool unset = false;  ///< the parameter's `unsetWord`, or no value at all

  double number() const { return numbers[0]; }
  Rgb color() const { return Rgb::fromSrgb(numbers[0], numbers[1], numbers[2]); }
  friend bool operator==(const Value&, const Value&) = default;
};

enum class Ease { Smooth, Linear, In, Out, InOut, Hold };

/// How a track arrives at a key.
struct Arrival {
  double time = 0;
  Ease ease = Ease::Smooth;
  double easeTime = HUGE_VAL;
  bool fly = false;      ///< `center` and `zoom` then both have keys at each end of the leg
  bool dives = false;    ///< only on a key of `center`
  bool isPaced = false;  ///< only on a key of `zoom`
};

struct Key {
  Arrival arrival;
  Value value;
  Place place;
  int typedPlaces = 0;  ///< of a complex number: the decimals of its coarser part, or 0 if both are whole
};

struct Track {
  const Parameter* parameter = nullptr;
  std::vector<Key> keys;  ///< in order of time, from 0; a loop's last one is at its end
  /// For the parts of the value that a formula gives. There is then just one key.
  std::array<std::shared_ptr<const Expression>, 3> formulas;
  bool formulaGivesRadius = false;  ///< and not the zoom

  const Value& first() const { return keys.front().value; }
  bool hasFormula() const { return formulas[0] || formulas[1] || formulas[2]; }
};

/// Names the tracks of a layer's fields, or of a uniform's numbers.
struct TrackGroup {
  std::string name;
  std::vector<std::string_view> tracks;  ///< of a layer, in the order of layerParameters()
};

struct Tracks {
  Tracks() = default;
  Tracks(const Tracks&) = delete;
  Tracks& operator=(const Tracks&) = delete;

  std::vector<FormulaStep> steps;  ///< of a plane fractal: the scene's, or the one that its name stands for
  bool hasOwnSteps = false;
  std::vector<TrackGroup> layers, uniforms;
  std::shared_ptr<const ShaderSource> shader;
  /// The rows of their tracks, and the names of those.
  std::deque<Parameter> ownRows;
  std::deque<std::string> ownNames;

  /// Each parameter of the scene's fractal whose value is a Value. `radius` and `bounds` are under `zoom`.
  std::map<std::string_view, Track> byName;
  double lastKeyframe = 0;
  std::vector<std::string> sources;  ///< for Place::in

  const Track& operator[](std::string_view name) const { return byName.at(name); }
};

}  // namespace mandelreel
