#include "formula/formula.h"

#include <fmt/core.h>

#include <algorithm>
#include <functional>
#include <optional>

namespace mandelreel {

namespace {

/// The fold of a step that only mirrors z and then raises it to a power.
std::optional<Fold> plainFoldOf(const FormulaStep& step) {
  Fold fold;
  bool raised = false, storedIsCurrent = true;
  for (const Op& op : step.ops) {
    if (op.kind == Op::Rotate || (op.mirrors() && raised) || (op.kind == Op::Multiply && !storedIsCurrent))
      return std::nullopt;
    raised = raised || op.kind == Op::Power || op.kind == Op::Multiply;
    if (op.kind == Op::Store) storedIsCurrent = true;
    if (!op.mirrors()) continue;
    storedIsCurrent = false;
    Fold::Mirror& mirror = op.part() == 0 ? fold.re : fold.im;
    // −|x| is no Mirror.
    if (!op.isAbs() && mirror == Fold::Positive) return std::nullopt;
    mirror = op.isAbs() ? Fold::Positive : mirror == Fold::Keep ? Fold::Negate : Fold::Keep;
  }
  return fold;
}

template <class Test>
bool anyOp(const std::vector<FormulaStep>& steps, const Test& test) {
  return std::ranges::any_of(steps,
                             [&](const FormulaStep& step) { return std::ranges::any_of(step.ops, test); });
}

}  // namespace

void Formula::setSteps(std::vector<FormulaStep> list, double scenePower) {
  for (FormulaStep& step : list)
    std::ranges::replace(step.ops, Op{Op::Power, Op::kScenePower}, Op{Op::Power, scenePower});
  for (size_t length = 1; length < list.size(); ++length) {
    if (list.size() % length == 0 && std::equal(list.begin() + length, list.end(), list.begin()))
      list.resize(length);
  }
  const std::optional<Fold> plain = list.size() == 1 ? plainFoldOf(list[0]) : std::nullopt;
  fold = plain.value_or(Fold::None);
  power = std::ranges::min(list, {}, &FormulaStep::degree).degree();
  steps = plain ? std::vector<FormulaStep>() : std::move(list);
}

std::vector<FormulaStep> Formula::allSteps() const {
  if (!isPlain()) return steps;
  FormulaStep step;
  if (fold.re != Fold::Keep) step.ops.push_back({fold.re == Fold::Positive ? Op::AbsX : Op::NegX});
  if (fold.im != Fold::Keep) step.ops.push_back({fold.im == Fold::Positive ? Op::AbsY : Op::NegY});
  step.ops.push_back({Op::Power, power});
  return {step};
}

double Formula::highestPower() const {
  double highest = power;
  for (const FormulaStep& step : steps) highest = std::max(highest, step.degree());
  return highest;
}

bool Formula::hasWholePower() const {
  const auto isReal = [](const Op& op) { return op.kind == Op::Power && op.amount != std::floor(op.amount); };
  return power == std::floor(power) && !anyOp(steps, isReal);
}

bool Formula::isConformal() const { return fold == Fold::None && !anyOp(steps, std::mem_fn(&Op::mirrors)); }

bool Formula::creases() const { return fold.creases() || anyOp(steps, std::mem_fn(&Op::isAbs)); }

bool Formula::keepsShapes() const {
  for (const FormulaStep& step : steps) {
    bool mirrored = false;  // since the store
    for (const Op& op : step.ops) {
      if (op.kind == Op::Multiply && mirrored) return false;
      mirrored = op.kind != Op::Store && (mirrored || op.mirrors());
    }
  }
  return true;
}

bool Formula::isEven() const {
  return isPlain() && (fold.creases() ? fold == Fold::Absolute : std::fmod(power, 2) == 0);
}

std::string Formula::identity() const {
  std::string text = julia ? fmt::format("julia {} {}", c.re.toString(), c.im.toString()) : "parameter";
  for (const FormulaStep& step : allSteps()) text += ", " + step.text();
  return text;
}

double certainEscapeRadius(double power, double constant) {
  return std::max(std::exp2(1 / (power - 1)), constant);
}

double Formula::escapeRadius() const { return certainEscapeRadius(power, c.toWide().magnitude().toDouble()); }

double Formula::ampleBailout() const {
  // 256 makes the bands of a smooth count even. Past 1e30, a high power would overflow a double.
  constexpr double kUsual = 256, kLargest = 1e30;
  return std::clamp(2 * escapeRadius(), kUsual, kLargest);
}

}  // namespace mandelreel
