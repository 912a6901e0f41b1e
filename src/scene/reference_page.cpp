#include <fmt/core.h>

#include <algorithm>

#include "core/text.h"
#include "formula/steps.h"
#include "scene/expression.h"
#include "scene/limits.h"
#include "scene/manual.h"
#include "scene/parameters.h"
#include "scene/spellings.h"

namespace mandelreel {
namespace {

using Type = Parameter::Type;

std::string inCode(const std::vector<std::string>& words) { return "`" + joined(words, "`, `") + "`"; }

std::string valuesOf(const Parameter& row) {
  const bool isOpen =
      row.range.least == Parameter::Range().least && row.range.most == Parameter::Range().most;
  const std::string range = isOpen ? "" : " " + row.range.describe();
  const std::pair<Type, std::string> kinds[] = {
      {Type::Number, (row.unit.empty() ? "number" : std::string(row.unit)) + range},
      {Type::Integer, "whole number" + range},
      {Type::Vector, "`[x, y, z]`" + range},
      {Type::Color, "colour"},
      {Type::Complex, "`[re, im]` or `a+bi`"},
      {Type::Zoom, fmt::format("number from 1e-9 to 1e{}", limits::kZoomExponent)},
      {Type::Radius, "number"},
      {Type::Bounds, "`[xmin, xmax, ymin, ymax]`"},
      {Type::Palette, "name, file, list, `eased` or `cosine`"},
      {Type::Layers, "map of [layers](#layers)"},
      {Type::Uniforms, "map of numbers and lists"},
      {Type::Look, "name or file"},
      {Type::Shader, "file or text"},
      {Type::Steps, "list of steps"},
      {Type::Flag, "`true`, `false`"},
      {Type::Choice, inCode(row.choiceList())},
      {Type::Text, "text"},
      {Type::Time, "time"},
      {Type::File, "file"},
      {Type::Size, "`WxH`, `[w, h]`, `720p`, `1080p`, `1440p`, `4k`, `8k`"},
      {Type::FrameRate, "number or fraction" + range},
      {Type::Options, "map"},
      {Type::Audio, "file, or [a map](#audio)"},
      {Type::Captions, "text, or [a list](#captions)"},
  };
  const std::string& kind = std::ranges::find(kinds, row.type, &std::pair<Type, std::string>::first)->second;
  return row.unsetWord.empty() ? kind : fmt::format("{}, or `{}`", kind, row.unsetWord);
}

std::string table(std::string_view heading, const std::vector<const Parameter*>& rows) {
  std::string text = fmt::format(
      "\n## {}\n\n| key | values | default | keyable | meaning |\n|---|---|---|---|---|\n", heading);
  for (const Parameter* row : rows) {
    const std::string fallback = row->fallback.empty() ? "" : fmt::format("`{}`", row->fallback);
    text += fmt::format("| `{}` | {} | {} | {} | {} |\n", row->name, valuesOf(*row), fallback,
                        row->isKeyable() ? "yes" : "", row->help);
  }
  return text;
}

std::string table(std::string_view heading, std::span<const Parameter> fields) {
  std::vector<const Parameter*> rows;
  for (const Parameter& row : fields) rows.push_back(&row);
  return table(heading, rows);
}

std::string headingOf(const Parameter& row) {
  const size_t dot = row.name.find('.');
  const bool isGeneral = (row.scope & kPlanes) != 0 && (row.scope & kSolids) != 0;
  const std::string family = isGeneral                    ? "Every scene"
                             : (row.scope & kPlanes) != 0 ? "Plane fractals"
                                                          : "Solids";
  return dot == std::string_view::npos ? family : fmt::format("{}: `{}`", family, row.name.substr(0, dot));
}

std::string limitsTable() {
  using namespace limits;
  const auto count = [](auto value) { return shortNumber(static_cast<double>(value)); };
  const std::pair<const char*, std::string> rows[] = {
      {"scene file", fmt::format("{} MiB", kFileBytes >> 20)},
      {"location file for `import`", fmt::format("{} MiB, {} keys", kLocationBytes >> 20, kLocationKeys)},
      {"nesting", fmt::format("{} levels", kNesting)},
      {"values, counted by their punctuation", count(kValues)},
      {"values that anchors and aliases repeat", count(kAliasedValues)},
      {"keyframes", count(kKeyframes)},
      {"zoom", fmt::format("1e{}; 1e308 in a formula", kZoomExponent)},
      {"digits after the point",
       fmt::format("{} in a coordinate, {} in a scene", count(kPlaces), count(kPlacesInAll))},
      {"any other number, unless its row says otherwise", "±" + count(Parameter::Range().most)},
      {"picture", fmt::format("{} pixels a side, {} million in all", kPictureSide, kPixels / 1'000'000)},
      {"frames", count(kFrames)},
      {"time", count(kSeconds) + " seconds"},
      {"palettes", fmt::format("{} different ones, of {} colours each", kPalettes, kPaletteColors)},
      {"layers", count(kLayers)},
      {"a shader",
       fmt::format("{} MiB, and {} numbers in its uniforms", kShaderBytes >> 20, kUniformNumbers)},
      {"steps",
       fmt::format("{}, each of {} words and degree {} at most", kMostSteps, kMostWords, kHighestDegree)},
      {"captions", count(kCaptions)},
      {"a title, caption or file name", count(kTextBytes) + " bytes"},
      {"a formula", count(kFormulaBytes) + " bytes"},
  };
  std::string text =
      "\n## Limits\n\nA scene past one of these is refused before anything is drawn.\n\n| what | limit "
      "|\n|---|---|\n";
  for (const auto& [what, limit] : rows) text += fmt::format("| {} | {} |\n", what, limit);
  return text;
}

}  // namespace

std::string referencePage() {
  std::string page =
      "# Scene reference\n\n"
      "Every key of a scene; [scenes.md](scenes.md) explains how they work together. All are optional.\n"
      "A keyable one may stand in a keyframe, and its numbers may be formulas.\n\n"
      "`mandelreel schema --markdown` writes this page from the parameter table in `src/scene`.\n";
  std::vector<std::string> done;
  for (const Parameter* first : parameters()) {
    const std::string heading = headingOf(*first);
    if (std::ranges::find(done, heading) != done.end()) continue;
    done.push_back(heading);
    std::vector<const Parameter*> rows;
    std::ranges::copy_if(parameters(), std::back_inserter(rows),
                         [&](const Parameter* row) { return headingOf(*row) == heading; });
    page += table(heading, rows);
  }
  page += table("Keyframes", keyframeParameters()) + table("Layers", layerParameters()) +
          table("Captions", captionParameters()) + table("Audio", audioParameters());
  page += "\n## Functions in formulas\n\n" + inCode(Expression::functionNames()) + "\n";
  return page + limitsTable();
}

}  // namespace mandelreel
