#include "scene/import/fields.h"

#include <algorithm>

#include <fmt/core.h>

#include "core/text.h"
#include "scene/limits.h"
#include "scene/value_reader.h"

namespace mandelreel {

void Fields::add(std::string_view key, std::string_view text, int line, int column) {
  const Place place{0, line, column};
  const auto [entry, isNew] = fields_.try_emplace(lowerCase(key), Field{std::string(trim(text)), place, {}});
  if (!isNew && entry->second.text != trim(text)) entry->second.rival = place;
  if (fields_.size() <= limits::kLocationKeys) return;
  throw InputError(place.in({file_}),
                   fmt::format("too many keys for a location; the limit is {}", limits::kLocationKeys));
}

bool Fields::has(std::string_view key) const { return fields_.contains(lowerCase(key)); }

bool Fields::hasSection(std::string_view section) const {
  const std::string prefix = lowerCase(section) + ".";
  const auto next = fields_.lower_bound(prefix);
  return next != fields_.end() && next->first.starts_with(prefix);
}

SourceLocation Fields::locate(std::string_view key) const {
  return has(key) ? fields_.at(lowerCase(key)).place.in({file_}) : SourceLocation{file_};
}

std::string Fields::text(std::string_view key) const {
  if (!has(key)) return {};
  const Field& field = fields_.at(lowerCase(key));
  if (field.rival.line == 0) return field.text;
  throw InputError(field.rival.in({file_}),
                   fmt::format("duplicate key '{}', which has another value on line {}; keep one of them",
                               key, field.place.line));
}

Value Fields::read(const Parameter& row, std::string_view key) const {
  const YamlNode node = YamlNode::scalar(text(key));
  try {
    if (node.text.starts_with('=')) mandelreel::refuse(node, "a number");
    Parameter plain = row;
    plain.unsetWord = {};
    if (row.type != Parameter::Type::Complex) return readConstant(plain, node);
    YamlNode pair = YamlNode::collection(YamlNode::Kind::List);
    pair.children = {node, YamlNode::scalar("0")};
    return readConstant(plain, pair);
  } catch (const Fault& fault) {
    refuse(key, fault.what());
  }
}

double Fields::number(std::string_view key, double fallback) const {
  return has(key) ? read({.range = {-1e15, 1e15}}, key).number() : fallback;
}

bool Fields::flag(std::string_view key) const {
  return has(key) && read({.type = Parameter::Type::Flag}, key).number() != 0;
}

double Fields::as(std::string_view parameter, std::string_view key, double fallback) const {
  return has(key) ? read(*findParameter(parameter, kParameterPlane), key).number() : fallback;
}

double Fields::stretchFactor(std::string_view key, double perDoubling) const {
  const double factor = std::exp2(number(key) / perDoubling);
  if (!findParameter("stretch.factor", kParameterPlane)->range.holds(factor))
    refuse(key, "this skew is out of the range of stretch.factor");
  return factor;
}

Dive Fields::view(const ViewKeys& keys) const {
  for (const std::string_view key : {keys.re, keys.im, keys.zoom}) {
    if (!has(key) && !keys.mayBeMissing)
      throw InputError({file_},
                       fmt::format("this is not a location: it has no '{}'{}", key,
                                   has("Colors") ? "; to use its colours, name it as color.look" : ""));
  }
  Dive dive;
  const Parameter& center = *findParameter("center", kParameterPlane);
  if (has(keys.re)) dive.center.re = read(center, keys.re).point.re;
  if (has(keys.im)) dive.center.im = read(center, keys.im).point.re;
  if (has(keys.zoom)) dive.zoom = Wide(2) / read(*findParameter("zoom", kParameterPlane), keys.zoom).radius;
  if (has(keys.iterations)) dive.iterations = std::llround(as("iterations", keys.iterations, 0));
  return dive;
}

void Fields::refuse(std::string_view key, const std::string& cause) const {
  throw InputError(locate(key), fmt::format("{}: {}", key, cause));
}

void Fields::refuseFormula(std::string_view key, std::string_view what) const {
  refuse(key,
         fmt::format("this location is in {}, which Mandelreel cannot draw; it imports formulas that fold z, "
                     "raise it to a power and add c",
                     what));
}

FormulaStep Fields::step(std::string_view key, std::string_view words) const {
  try {
    return parseStep(words);
  } catch (const StepError& error) {
    refuse(key, fmt::format("cannot draw the step '{}': {}", excerpt(words), error.what()));
  }
}

void Fields::lose(std::string_view key, std::string what) {
  losses_.push_back({locate(key), std::move(what)});
}

std::string shaderLines(std::string_view glsl) {
  std::string lines = "  shader: |\n";
  for (const std::string_view typed : split(trim(glsl), '\n')) {
    std::string line(typed);
    std::ranges::replace_if(
        line, [](unsigned char c) { return c < ' ' || c == 0x7f; }, ' ');
    line.erase(line.find_last_not_of(' ') + 1);
    lines += (line.empty() ? line : "    " + line) + '\n';
  }
  return lines;
}

}  // namespace mandelreel
