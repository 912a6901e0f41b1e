#pragma once

#include <string>
#include <string_view>
#include <vector>

#include "core/errors.h"

namespace mandelreel {

/// One word of a step. Each acts on z.
struct Op {
  enum Kind { AbsX, AbsY, NegX, NegY, Power, Store, Multiply, Rotate };
  /// As the amount of a `Power`: whatever the scene's `power` is.
  static constexpr double kScenePower = 0;

  Kind kind = Power;
  double amount = 0;            ///< the exponent, or the degrees of a turn
  double cosine = 1, sine = 0;  ///< of a turn, rounded as Fraktaler 3 rounds them

  bool isAbs() const { return kind == AbsX || kind == AbsY; }
  bool mirrors() const { return kind <= NegY; }
  /// Of one that mirrors: 0 for the real part, 1 for the imaginary.
  size_t part() const { return kind == AbsX || kind == NegX ? 0 : 1; }
  friend bool operator==(const Op&, const Op&) = default;
};

/// z → ops(z) + c. Every op is homogeneous, so |ops(z)| = |z|^degree.
struct FormulaStep {
  std::vector<Op> ops;

  double degree() const;
  /// The words that read back as this step.
  std::string text() const;
  friend bool operator==(const FormulaStep&, const FormulaStep&) = default;
};

/// A fault in a step's text, `offset` bytes into it.
class StepError : public InputError {
 public:
  StepError(size_t at, const std::string& message) : InputError(message), offset(at) {}
  size_t offset;
};

constexpr size_t kMostSteps = 64, kMostWords = 32;
/// Past this, one step from the usual bailout would overflow a double's square.
constexpr double kHighestDegree = 64;

/// Reads words such as "absx absy sqr", or a name of `kNamedSteps`. Throws a StepError.
FormulaStep parseStep(std::string_view text);

struct NamedStep {
  std::string_view name;
  std::string_view words;  ///< in which "pow" is the scene's power
};

/// A new plane formula is a row here. Add it at the end: work folders know a fractal by its place.
inline constexpr NamedStep kNamedSteps[] = {
    {"mandelbrot", "pow"},
    {"burning_ship", "absx absy pow"},
    {"tricorn", "negy pow"},
    {"celtic", "pow absx"},
    {"buffalo", "pow absx absy"},
    {"perpendicular", "absx negy pow"},
    {"perpendicular_ship", "absy negy pow"},
    {"heart", "absx pow"},
};

}  // namespace mandelreel
