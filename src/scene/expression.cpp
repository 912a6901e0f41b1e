#include "scene/expression.h"

#include <fmt/core.h>
#include <muParser.h>

#include <algorithm>
#include <cmath>
#include <mutex>
#include <numbers>

#include "core/errors.h"
#include "core/text.h"
#include "scene/limits.h"

namespace mandelreel {
namespace {

/// Listed here, and not left to muParser, whose set differs between versions and may include random numbers.
void defineFunctions(mu::Parser& parser) {
  using One = double (*)(double);
  const std::pair<const char*, One> ofOne[] = {
      {"sin", std::sin},     {"cos", std::cos},     {"tan", std::tan},     {"asin", std::asin},
      {"acos", std::acos},   {"atan", std::atan},   {"sinh", std::sinh},   {"cosh", std::cosh},
      {"tanh", std::tanh},   {"asinh", std::asinh}, {"acosh", std::acosh}, {"atanh", std::atanh},
      {"exp", std::exp},     {"ln", std::log},      {"log", std::log},     {"log2", std::log2},
      {"log10", std::log10}, {"sqrt", std::sqrt},   {"abs", std::fabs},    {"floor", std::floor},
      {"ceil", std::ceil},   {"round", std::round}, {"rint", std::rint}};
  parser.ClearFun();
  for (const auto& [name, function] : ofOne) parser.DefineFun(name, function);
  parser.DefineFun(
      "sign", +[](double x) { return x > 0   ? 1
                                     : x < 0 ? -1
                                             : x; });
  parser.DefineFun(
      "fract", +[](double x) { return x - std::floor(x); });
  parser.DefineFun(
      "atan2", +[](double y, double x) { return std::atan2(y, x); });
  parser.DefineFun(
      "pow", +[](double x, double y) { return std::pow(x, y); });
  parser.DefineFun(
      "mod", +[](double x, double y) { return x - y * std::floor(x / y); });
  parser.DefineFun(
      "min", +[](const double* x, int count) { return *std::min_element(x, x + count); });
  parser.DefineFun(
      "max", +[](const double* x, int count) { return *std::max_element(x, x + count); });
  parser.DefineFun(
      "clamp", +[](double x, double low, double high) { return std::min(std::max(x, low), high); });
  parser.DefineFun(
      "mix", +[](double from, double to, double share) { return from + (to - from) * share; });
  parser.DefineFun(
      "smoothstep", +[](double start, double end, double x) {
        const double u = std::clamp((x - start) / (end - start), 0.0, 1.0);
        return u * u * (3 - 2 * u);
      });
}

template <class Map>
void appendNames(std::vector<std::string>& names, const Map& map) {
  for (const auto& entry : map) names.push_back(entry.first);
}

std::string explain(const mu::Parser& parser, const mu::ParserError& error) {
  const std::string& token = error.GetToken();
  const std::string word = token.substr(0, token.find_first_not_of("abcdefghijklmnopqrstuvwxyz_0123456789"));
  if (error.GetCode() == mu::ecUNEXPECTED_VAR || error.GetCode() == mu::ecUNEXPECTED_FUN) {
    return fmt::format("an operator is missing before '{}'; write a product as 2*{}", word, word);
  }
  if (error.GetCode() != mu::ecUNASSIGNABLE_TOKEN || word.empty())
    return excerpt(decodeText(error.GetMsg()), 100);
  if (parser.GetFunDef().contains(word)) return fmt::format("'{0}' needs brackets, as in {0}(t)", word);
  std::vector<std::string> known;
  appendNames(known, parser.GetVar());
  appendNames(known, parser.GetConst());
  appendNames(known, parser.GetFunDef());
  return fmt::format("unknown name '{}'; {}", excerpt(word), didYouMean(word, known));
}

/// muParser would take a lone '=' as an assignment.
bool assigns(std::string_view text) {
  for (size_t i = 0; i < text.size(); ++i) {
    if (text[i] != '=') continue;
    const bool afterSign = i > 0 && std::string_view("<>!=").find(text[i - 1]) != std::string_view::npos;
    if (!afterSign && !text.substr(i).starts_with("==")) return true;
  }
  return false;
}

/// muParser knows a function only if its bracket follows at once.
std::string withBracketsClosedUp(std::string_view text) {
  std::string tight;
  for (const char c : text) {
    while (c == '(' && tight.ends_with(' ')) tight.pop_back();
    tight += c == '\n' || c == '\t' ? ' ' : c;
  }
  return tight;
}

}  // namespace

/// A parser keeps its stack and reads its variables in place, so it serves one thread at a time.
struct Expression::Machine {
  std::mutex mutex;
  Moment moment;
  mu::Parser parser;
};

Expression::Expression(const std::string& text) : machine_(std::make_unique<Machine>()) {
  const auto failure = [&](const std::string& cause) {
    return InputError(fmt::format("in the formula '={}': {}", excerpt(text), cause));
  };
  if (text.size() > limits::kFormulaBytes)
    throw failure(fmt::format("the limit is {} characters", limits::kFormulaBytes));
  text_ = withBracketsClosedUp(lowerCase(withPlainSigns(text)));
  if (assigns(text_)) throw failure("'=' stands only at the start; compare with '=='");
  if (text_.find('"') != std::string::npos) throw failure("a formula holds no quotes");
  mu::Parser& parser = machine_->parser;
  Moment& moment = machine_->moment;
  try {
    defineFunctions(parser);
    parser.ClearConst();
    parser.DefineConst("pi", std::numbers::pi);
    parser.DefineConst("e", std::numbers::e);
    parser.DefineVar("t", &moment.time);
    parser.DefineVar("duration", &moment.duration);
    parser.DefineVar("loudness", &moment.loudness);
    parser.DefineVar("bass", &moment.bass);
    parser.DefineVar("mid", &moment.mid);
    parser.DefineVar("treble", &moment.treble);
    parser.DefineVar("beat", &moment.beat);
    // The optimiser regroups sums and products, and truncates the operands of constant conditions.
    parser.EnableOptimizer(false);
    parser.SetExpr(text_);
    parser.Eval();  // parses
    if (parser.GetNumResults() != 1)
      throw failure("a comma parts a function's arguments; write decimals with a point");
    usesAudio_ = std::ranges::any_of(
        parser.GetUsedVar(), [](const auto& used) { return used.first != "t" && used.first != "duration"; });
  } catch (const mu::ParserError& error) {
    throw failure(explain(parser, error));
  }
  std::erase(text_, ' ');
}

Expression::~Expression() = default;

double Expression::operator()(const Moment& moment) const {
  const std::lock_guard lock(machine_->mutex);
  machine_->moment = moment;
  return machine_->parser.Eval();
}

std::vector<std::string> Expression::functionNames() {
  std::vector<std::string> names;
  appendNames(names, Expression("0").machine_->parser.GetFunDef());
  return names;
}

}  // namespace mandelreel
