#pragma once

#include <optional>
#include <string>
#include <vector>

#include "formula/formula.h"
#include "formula/stretch.h"

namespace mandelreel {

/// A place in a plane fractal, and how it should look.
struct Dive {
  std::string title;
  std::vector<std::string> notes;  ///< comment lines for the top of the scene
  Formula formula;
  DecimalComplex center;
  Wide zoom = 1;
  double rotation = 0;
  bool flip = false;
  std::optional<Stretch> stretch = Stretch();  ///< at the end of the dive; unset is `auto`
  std::optional<int64_t> iterations;           ///< unset is `auto`
  std::string look = "default";                ///< a built-in one
  std::string colors;  ///< in place of the look: the indented lines of a `color` block
};

/// The lines of a scene that give the formula, but for `c` and `bailout`: by its name, where it has one.
std::string formulaLines(const Formula& formula);
/// The two items of a block list.
std::string complexLines(const DecimalComplex& point, std::string_view indent);

/// The text of a short scene that dives from the whole set to the place, with every digit of its centre.
std::string writeDive(const Dive& dive);

}  // namespace mandelreel
