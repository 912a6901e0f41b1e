#include "formula/steps.h"

#include <fmt/core.h>

#include <algorithm>
#include <array>
#include <cmath>
#include <numbers>

#include "core/text.h"

namespace mandelreel {

namespace {

/// By Op::Kind.
constexpr std::array<std::string_view, 8> kOpWords{"absx", "absy",  "negx", "negy",
                                                   "pow",  "store", "mul",  "rot"};

Op turnBy(double degrees) {
  // Deep locations of Fraktaler 3 depend on every one of these roundings.
  const float radians = static_cast<float>(degrees) * std::numbers::pi_v<float> / 180.0F;
  const double exact = radians;
  return {Op::Rotate, degrees, static_cast<float>(std::cos(exact)), static_cast<float>(std::sin(exact))};
}

/// Throws an InputError.
Op readWord(std::string_view word, bool inName) {
  if (word == "sqr") return {Op::Power, 2};
  if (word == "pow" && inName) return {Op::Power, Op::kScenePower};
  const size_t brace = std::min(word.find('{'), word.size());
  const auto* found = std::ranges::find(kOpWords, word.substr(0, brace));
  const auto kind = static_cast<Op::Kind>(found - kOpWords.begin());
  if (found == kOpWords.end() || (brace < word.size() && kind != Op::Power && kind != Op::Rotate)) {
    std::vector<std::string> known{"absx",   "absy",  "negx", "negy",   "sqr",
                                   "pow{k}", "store", "mul",  "rot{d}", "add"};
    for (const NamedStep& named : kNamedSteps) known.emplace_back(named.name);
    throw InputError(fmt::format("unknown word '{}'; {}", excerpt(word), didYouMean(word, known)));
  }
  if (kind != Op::Power && kind != Op::Rotate) return {kind};
  const auto amount =
      word.ends_with('}') ? readNumber(word.substr(brace + 1, word.size() - brace - 2)) : std::nullopt;
  if (kind == Op::Rotate) {
    if (!amount || std::abs(*amount) > 1e6)
      throw InputError("rot needs its degrees in braces, as in rot{30}");
    return turnBy(*amount);
  }
  if (!amount || *amount != std::floor(*amount) || *amount < 2 || *amount > kHighestDegree)
    throw InputError(
        fmt::format("pow needs a whole power from 2 to {} in braces, as in pow{{3}}", kHighestDegree));
  return {kind, *amount};
}

FormulaStep readWords(std::string_view text, bool inName) {
  constexpr std::string_view kSpaces = " \t\n";
  FormulaStep step;
  bool added = false;
  for (size_t at = text.find_first_not_of(kSpaces); at != std::string_view::npos;) {
    const size_t end = text.find_first_of(kSpaces, at);
    std::string word(text.substr(at, end - at));
    std::ranges::replace(word, '-', word.find('{') == std::string::npos ? '_' : '-');
    if (added) throw StepError(at, "'add' ends a step; put what follows it in the next one");
    if (const auto* named = std::ranges::find(kNamedSteps, word, &NamedStep::name);
        named != std::end(kNamedSteps)) {
      std::ranges::copy(readWords(named->words, true).ops, std::back_inserter(step.ops));
    } else if (word == "add") {
      added = true;
    } else {
      try {
        step.ops.push_back(readWord(word, inName));
      } catch (const InputError& error) {
        throw StepError(at, error.what());
      }
    }
    if (step.ops.size() > kMostWords)
      throw StepError(at, fmt::format("a step has at most {} words", kMostWords));
    if (step.degree() > kHighestDegree)
      throw StepError(at, fmt::format("this step raises z to the power {}; the limit is {}", step.degree(),
                                      kHighestDegree));
    at = text.find_first_not_of(kSpaces, end);
  }
  return step;
}

}  // namespace

double FormulaStep::degree() const {
  double now = 1, stored = 1;
  for (const Op& op : ops) {
    if (op.kind == Op::Power) now *= op.amount == Op::kScenePower ? 2 : op.amount;
    if (op.kind == Op::Store) stored = now;
    if (op.kind == Op::Multiply) now += stored;
  }
  return now;
}

std::string FormulaStep::text() const {
  std::vector<std::string> words;
  for (const Op& op : ops) {
    const bool hasAmount = op.kind == Op::Rotate || op.kind == Op::Power;
    words.push_back(op == Op{Op::Power, 2}                 ? "sqr"
                    : op == Op{Op::Power, Op::kScenePower} ? "mandelbrot"
                    : hasAmount ? fmt::format("{}{{{}}}", kOpWords[op.kind], op.amount)
                                : std::string(kOpWords[op.kind]));
  }
  return joined(words, " ");
}

FormulaStep parseStep(std::string_view text) {
  FormulaStep step = readWords(lowerCase(withPlainSigns(text)), false);
  if (step.degree() < 2) throw StepError(0, "every step needs a power: sqr, pow{k} or mul");
  return step;
}

}  // namespace mandelreel
