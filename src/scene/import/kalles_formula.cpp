// Kalles Fraktaler's numbered formulas and its hybrid designer, as steps.
#include <fmt/core.h>

#include <algorithm>

#include "core/text.h"
#include "scene/import/formats.h"

namespace mandelreel {
namespace {

struct KallesType {
  int number;
  std::string_view text;
};

/// A name takes the file's `Power`. The others have a power of their own.
// clang-format off
constexpr KallesType kKallesSteps[] = {
    {0, "mandelbrot"}, {1, "burning_ship"}, {2, "buffalo"}, {3, "celtic"}, {4, "tricorn"},
    {5, "negy sqr absx"}, {6, "absx negy sqr"}, {7, "absy negy sqr"},
    {8, "absx negy sqr absx"}, {9, "absy negy sqr absx"},
    {10, "absx pow{3} absy negy"}, {11, "absx pow{3}"}, {12, "absy pow{3}"}, {13, "pow{3} absy"},
    {15, "absy pow{4}"}, {16, "absx pow{4}"}, {17, "absx negy pow{4}"},
    {18, "absy pow{4} absx"}, {19, "absx pow{4} absx"}, {20, "absx negy pow{4} absx"},
    {21, "pow{4} absy"}, {22, "negy pow{4} absx"},
    {23, "sqr absx sqr negy"}, {24, "sqr absx sqr"}, {25, "sqr absx sqr absx negy"}, {26, "sqr absx sqr absx"},
    {27, "absx pow{5}"}, {28, "absx negy pow{5}"}, {29, "negy pow{5} absx"}, {30, "absx pow{5} absy negy"},
    {34, "absy sqr absx sqr"}, {35, "absx sqr absx sqr negy"}, {36, "absx sqr absx sqr"},
    {37, "absy sqr absx sqr absx"}, {38, "absx sqr absx sqr absx negy"}, {39, "absx sqr absx sqr absx"},
    // The SimonBrots and Mothbrots multiply a power of z by a power of its fold.
    {33, "absx absy sqr mul mul"}, {40, "absx absy pow{3} mul mul mul"}, {51, "sqr store absx absy mul"},
    {54, "absx absy mul"},
    {55, "absx absy sqr mul"}, {56, "absx absy mul mul"},
    {57, "absx absy pow{3} mul"}, {58, "absx absy sqr mul mul"}, {59, "absx absy mul mul mul"},
    {60, "absx absy pow{4} mul"}, {61, "absx absy pow{3} mul mul"}, {62, "absx absy sqr mul mul mul"},
    {63, "absx absy mul mul mul mul"},
    {64, "absx absy pow{5} mul"}, {65, "absx absy pow{4} mul mul"}, {66, "absx absy pow{3} mul mul mul"},
    {67, "absx absy sqr mul mul mul mul"}, {68, "absx absy mul mul mul mul mul"},
};

/// Those that steps cannot express. Each row holds up to the next.
constexpr KallesType kKallesRefusals[] = {
    {14, "Cubic Quasi Perpendicular"}, {31, "5th Quasi Perpendicular"}, {32, "5th Quasi Heart"},
    {41, "HPDZ Buffalo"}, {42, "TheRedshiftRider"}, {52, "General Quadratic"}, {69, "General Abs Quadratic"},
    {71, "z^2 exp(2 a / z) + c"}, {72, "Nova or another later formula"},
};
// clang-format on

/// a·fold(z)^power, one of the two operands in a line of the designer.
struct Operand {
  std::array<bool, 2> abs{}, negate{};  ///< of the real part and of the imaginary part
  int64_t power = 0;
  std::complex<double> factor;

  /// Whether this fold can be made from the result of `first`.
  bool canFollow(const Operand& first) const {
    return (abs[0] || !first.abs[0]) && (abs[1] || !first.abs[1]);
  }
  /// The words that lead from the fold of `first` to this one.
  std::string foldAfter(const Operand& first) const {
    std::string words;
    for (size_t i = 0; i < 2; ++i) words += abs[i] ? fmt::format("abs{} ", "xy"[i]) : "";
    for (size_t i = 0; i < 2; ++i)
      words += negate[i] != (!abs[i] && first.negate[i]) ? fmt::format("neg{} ", "xy"[i]) : "";
    return words;
  }
  std::string raised() const { return power > 1 ? fmt::format("pow{{{}}} ", power) : ""; }
};

/// Reads "loop_start/repeats|line|line/repeats|line", in which a line is "operand;operand;mode".
class HybridReader {
 public:
  explicit HybridReader(const Fields& fields) : fields_(fields) {}

  std::vector<FormulaStep> steps() const {
    const std::string text = fields_.text(kKey);
    const std::vector<std::string_view> stanzas = split(text, '/');
    if (stanzas.size() < 2) refuseShape();
    if (whole(stanzas[0]) != 0) fields_.refuseFormula(kKey, "a hybrid whose first steps do not repeat");
    std::vector<FormulaStep> steps;
    for (const std::string_view stanza : std::span(stanzas).subspan(1)) {
      const std::vector<std::string_view> lines = split(stanza, '|');
      if (lines.size() < 2 || whole(lines[0]) == 0) refuseShape();
      std::string words;
      for (const std::string_view line : std::span(lines).subspan(1)) words += wordsOf(line);
      steps.insert(steps.end(), whole(lines[0]), fields_.step(kKey, trim(words)));
      if (steps.size() > kMostSteps)
        fields_.refuse(kKey, fmt::format("a hybrid has at most {} steps", kMostSteps));
    }
    return steps;
  }

 private:
  static constexpr std::string_view kKey = "HybridFormula";

  [[noreturn]] void refuseShape() const {
    fields_.refuse(kKey,
                   "expected a hybrid as its designer writes it, such as 0/1|0,0,0,0,2,1,0;0,0,0,0,0,0,0;0");
  }

  int64_t whole(std::string_view word) const {
    const int64_t number = readInteger(word).value_or(-1);
    if (number < 0) refuseShape();
    if (number > static_cast<int64_t>(kMostSteps))
      fields_.refuse(kKey,
                     fmt::format("{} is too large; powers and repeats go up to {}", number, kMostSteps));
    return number;
  }

  Operand operandOf(std::string_view text) const {
    const std::vector<std::string_view> words = split(text, ',');
    if (words.size() != 7) refuseShape();
    const std::optional<double> re = readNumber(words[5]), im = readNumber(words[6]);
    if (!re || !im) refuseShape();
    return {{whole(words[0]) != 0, whole(words[1]) != 0},
            {whole(words[2]) != 0, whole(words[3]) != 0},
            whole(words[4]),
            {*re, *im}};
  }

  std::string wordsOf(std::string_view line) const {
    enum Mode { Add, Subtract, Multiply };
    const std::vector<std::string_view> parts = split(line, ';');
    if (parts.size() != 3 || whole(parts[2]) > Multiply) refuseShape();
    Operand one = operandOf(parts[0]), two = operandOf(parts[1]);
    if (whole(parts[2]) != Multiply) {
      if (whole(parts[2]) == Subtract) two.factor = -two.factor;
      if (one.factor == 0.0) std::swap(one, two);
      if (two.factor != 0.0) fields_.refuseFormula(kKey, "a hybrid that adds two terms");
      two = {.factor = 1};
    }
    const std::complex<double> factor = one.factor * two.factor;
    if (factor != 1.0 && factor != -1.0)
      fields_.refuseFormula(kKey, "a hybrid with a factor other than 1 or -1");
    const std::string sign = factor == 1.0 ? "" : "negx negy ";
    if (one.power == 0 || (two.power != 0 && !two.canFollow(one))) std::swap(one, two);
    if (one.power == 0) fields_.refuseFormula(kKey, "a hybrid with a line that is a constant");
    if (two.power == 0) return one.foldAfter({}) + one.raised() + sign;
    if (!two.canFollow(one))
      fields_.refuseFormula(kKey, "a hybrid that multiplies a fold of x by a fold of y");
    std::string words = one.foldAfter({}) + "store " + two.foldAfter(one) + two.raised();
    for (int64_t i = 0; i < one.power; ++i) words += "mul ";
    return words + sign;
  }

  const Fields& fields_;
};

}  // namespace

Formula readKallesFormula(Fields& fields) {
  for (const std::string_view seed : {"SeedR", "SeedI"}) {
    if (fields.number(seed) != 0)
      fields.refuseFormula(seed, "a set whose orbits start from a seed other than 0");
  }
  Formula formula;
  if (fields.number("UseHybridFormula") != 0) {
    formula.setSteps(HybridReader(fields).steps());
    return formula;
  }
  const double type = fields.number("FractalType"), power = fields.as("power", "Power", 2);
  const auto* row = std::ranges::find(kKallesSteps, type, &KallesType::number);
  if (row == std::end(kKallesSteps)) {
    const auto* after = std::ranges::upper_bound(kKallesRefusals, type, {}, &KallesType::number);
    fields.refuseFormula(
        "FractalType",
        fmt::format("Kalles Fraktaler's formula number {} ({})", type,
                    after == std::begin(kKallesRefusals) ? "unknown" : std::prev(after)->text));
  }
  // Its cubic Mandelbar negates the real part, which turns ours by a quarter.
  formula.setSteps({parseStep(row->text == "tricorn" && power == 3 ? "pow{3} negx" : row->text)}, power);
  if (!formula.isPlain() && (power != std::floor(power) || power > kHighestDegree))
    fields.refuse("Power", fmt::format("this formula needs a whole power up to {}", kHighestDegree));
  return formula;
}

}  // namespace mandelreel
