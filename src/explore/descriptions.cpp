#include "explore/descriptions.h"

#include <fmt/core.h>

#include <algorithm>

#include "color/layers/parts.h"
#include "color/look.h"
#include "core/text.h"
#include "explore/edits.h"
#include "explore/look_edits.h"
#include "explore/painter.h"
#include "explore/rewrite.h"
#include "media/pictures.h"
#include "scene/fractals.h"
#include "scene/look_files.h"

namespace mandelreel::explore {
namespace {

Json describeKeys(const YamlNode& root) {
  Json keys = Json::array();
  const YamlNode* keyframes = root.find("keyframes");
  if (keyframes == nullptr) return keys;
  for (const YamlNode& keyframe : keyframes->children) {
    std::map<std::string, std::string> arrival;
    for (const Parameter& row : keyframeParameters()) {
      if (row.type != Parameter::Type::Choice) continue;
      const YamlNode* given = keyframe.find(row.name);
      std::string& word = arrival[std::string(row.name)] =
          given == nullptr ? row.fallback : plainKey(given->text);
      std::ranges::replace(word, '_', '-');
    }
    keys.push_back(
        {{"time", timeOfKeyframe(keyframe)},
         {"ease", arrival["ease"]},
         {"fly", arrival["path"] == "fly"},
         {"arrival", arrival},
         {"setsView", std::ranges::any_of(kViewNames, [&](auto name) { return names(keyframe, name); })}});
  }
  return keys;
}

/// The course of a Julia constant, for the map.
Json describePath(const Revision& scene) {
  constexpr int kSteps = 400;
  const Timeline& timeline = *scene.timeline();
  Json points = Json::array();
  if (scene.fractal() != "julia" || timeline.formulaIsSteady(0, timeline.duration())) return points;
  for (int step = 0; step <= kSteps; ++step)
    points.push_back(
        wordsOf(timeline.at(timeline.duration() * step / kSteps).plane.value().formula.c.rounded(6)));
  return points;
}

/// With the position that an automatic camera takes.
Values fullViewOf(const Scene& scene, const FrameSpec& frame) {
  Values view = viewOf(scene, frame);
  if (frame.solid) view.try_emplace("camera.position", wordsOf(automaticPosition(*frame.solid)));
  return view;
}

/// A table that `goesRound` ends where it began, so its last colour is left out.
Words colorsAlong(const std::vector<Rgb>& table, size_t count, bool goesRound = true) {
  Words colors;
  for (size_t i = 0; i < count; ++i)
    colors.push_back(
        hexOf(table[goesRound ? i * table.size() / count : i * (table.size() - 1) / (count - 1)]));
  return colors;
}

/// Whether the palette of this name is read round and round, and not from its first colour to its last.
bool goesRound(const Revision& revision, const std::string& name) {
  if (name == "color.palette") return true;
  const std::string shape = valueText(revision, name.substr(0, name.rfind('.')) + ".shape", 0);
  return std::ranges::any_of(layerShapes(),
                             [&](const LayerShape& row) { return row.goesRound && row.name == shape; });
}

Json describeGradient(const PaletteSource& source, bool isRound) {
  constexpr size_t kShown = 32, kStopsOfOthers = 8, kMostStops = 32;
  const Palette palette = loadPalette(source, readPicture);
  const std::vector<Rgb>& table = isRound ? palette.cycle : palette.ramp;
  const bool isList = source.kind == PaletteSource::Kind::List && source.colors.size() <= kMostStops;
  const Words colors =
      isList ? colorsAlong(source.colors, source.colors.size()) : colorsAlong(table, kStopsOfOthers, isRound);
  Json stops = Json::array();
  for (size_t i = 0; i < colors.size(); ++i) {
    const double even =
        static_cast<double>(i) / static_cast<double>(std::max<size_t>(colors.size() - (isRound ? 0 : 1), 1));
    stops.push_back(
        {{"at", isList && !source.positions.empty() ? source.positions[i] : even}, {"color", colors[i]}});
  }
  return {{"colors", colorsAlong(table, kShown, isRound)},
          {"stops", stops},
          {"isEven", !isList || source.positions.empty()}};
}

/// Empty for what has no control.
std::string_view controlKind(const Parameter& row) {
  using enum Parameter::Type;
  switch (row.type) {
    case Number:
      return "number";
    case Integer:
      return "integer";
    case Color:
      return "color";
    case Palette:
      return "palette";
    case Flag:
      return "flag";
    case Choice:
      return "choice";
    case Vector:
    case Text:
    case Time:
    case Size:
    case FrameRate:
      return "text";
    default:
      return "";
  }
}

Json describeRow(const Parameter& row, const std::string& name) {
  return {{"name", name},
          {"kind", controlKind(row)},
          {"help", row.help},
          {"unit", row.unit},
          {"fallback", row.fallback},
          {"least", row.range.least},
          {"most", row.range.most},
          {"aboveLeast", row.range.aboveLeast},
          {"cycle", row.cycle},
          {"unsetWord", row.unsetWord},
          {"choices", row.type == Parameter::Type::Choice ? row.choiceList() : Words()},
          {"keyable", row.isKeyable()}};
}

Json describeControl(const Revision& revision, YamlNode& root, const Parameter& row, const std::string& name,
                     double time) {
  Json control = describeRow(row, name);
  const YamlNode* given = holderOf(root, name);
  const std::string written = given == nullptr ? "" : given->isScalar() ? given->text : flowYaml(*given);
  const bool isFormula = written.starts_with('=') || written.find("\"=") != std::string::npos;
  control["value"] = valueText(revision, name, time);
  control["formula"] = isFormula ? written : "";
  control["keyed"] = isKeyed(root, name);
  control["keyHere"] = std::ranges::any_of(keyframesOf(root), [&](const YamlNode& keyframe) {
    return std::abs(timeOfKeyframe(keyframe) - time) < 1e-9 && names(keyframe, name);
  });
  if (row.type == Parameter::Type::Palette) {
    try {
      if (const PaletteSource* palette = paletteAt(revision, name, time))
        control["gradient"] = describeGradient(*palette, goesRound(revision, name));
    } catch (const InputError& error) {
      control["help"] = error.what();
    }
  }
  return control;
}

}  // namespace

Json describeScene(const Revision& revision, int number) {
  const Scene& scene = revision.scene();
  const Timeline& timeline = *revision.timeline();
  Words bound, steps;
  for (const std::string_view name : kViewNames) {
    if (scene.followsFormula(name)) bound.emplace_back(name);
  }
  if (const YamlNode* given = revision.tree().find("steps")) {
    for (const YamlNode& step : given->isList() ? std::span(given->children) : std::span(given, 1))
      steps.push_back(step.text);
  }
  Json sound;
  if (const auto& audio = scene.video.audio)
    sound = {{"file", audio->file.filename().string()},
             {"offset", audio->offset},
             {"end", revision.sound().duration}};
  return {{"revision", number},
          {"title", scene.title},
          {"text", scene.text},
          {"fractal", revision.fractal()},
          {"solid", !scene.has("zoom")},
          {"steps", steps},
          {"look", valueText(revision, "color.look", 0)},
          {"layers", scene.layerNames()},
          {"hasShader", scene.tracks->shader != nullptr},
          {"shape", std::to_string(std::hash<std::string>()(revision.shape()))},
          {"unskews", unskews(scene)},
          {"bound", bound},
          {"lastView", fullViewOf(scene, timeline.at(scene.tracks->lastKeyframe))},
          {"sound", sound},
          {"width", scene.video.size.width},
          {"height", scene.video.size.height},
          {"fps", scene.video.fps.perSecond()},
          {"samples", std::min(scene.samples, Painter::kMostSamples)},
          {"duration", timeline.duration()},
          {"keys", describeKeys(revision.tree())},
          {"path", describePath(revision)},
          {"warnings", timeline.warnings()}};
}

Json describeMoment(const Revision& revision, double time) {
  const FrameSpec frame = revision.timeline()->at(time);
  const PaletteSource& palette = *paletteAt(revision, "color.palette", time);
  Json moment{{"palette", palette.kind == PaletteSource::Kind::BuiltIn ? palette.name : ""},
              {"iterations", nullptr},
              {"view", fullViewOf(revision.scene(), frame)}};
  if (frame.plane) {
    moment["flip"] = frame.plane->flip;
    moment["channels"] = LookNeeds(frame.color).channels.bits();
    if (frame.plane->iterations) moment["iterations"] = *frame.plane->iterations;
  } else if (frame.solid) {
    moment["up"] = wordsOf(frame.solid->camera.up);
    moment["fov"] = frame.solid->camera.fov;
    if (frame.solid->iterations) moment["iterations"] = *frame.solid->iterations;
    SolidSettings centered = *frame.solid;
    centered.camera.target = {};
    moment["home"] = wordsOf(automaticPosition(centered));
  }
  return moment;
}

Json describeControls(const Revision& revision, double time) {
  const Tracks& tracks = *revision.scene().tracks;
  const Scope scope = std::ranges::find(kFractals, revision.fractal(), &Fractal::name)->scope;
  YamlNode root = revision.tree();
  Json controls = Json::array();
  const auto add = [&](const Parameter& row, const std::string& name) {
    if (!controlKind(row).empty()) controls.push_back(describeControl(revision, root, row, name, time));
  };
  for (const Parameter* row : parameters()) {
    const bool isView = std::ranges::count(kViewNames, row->name) > 0;
    if ((row->scope & scope) != 0 && !isView && row->name != "version" && row->name != "fractal")
      add(*row, std::string(row->name));
  }
  for (const TrackGroup& layer : tracks.layers) {
    for (const std::string_view name : layer.tracks) add(*tracks[name].parameter, std::string(name));
  }
  for (const TrackGroup& uniform : tracks.uniforms) {
    Parameter row = *tracks[uniform.tracks.front()].parameter;
    if (uniform.tracks.size() > 1) row.type = Parameter::Type::Vector;
    add(row, "color.uniforms." + uniform.name);
  }
  for (const Parameter& row : revision.scene().video.audio ? audioParameters() : std::span<const Parameter>())
    add(row, fmt::format("video.audio.{}", row.name));
  return controls;
}

Json describePalettes() {
  constexpr size_t kStops = 32;
  Json palettes = Json::array();
  for (const std::string& name : builtInPaletteNames()) {
    PaletteSource source;
    source.name = name;
    palettes.push_back({{"name", name}, {"stops", colorsAlong(loadPalette(source).cycle, kStops)}});
  }
  return palettes;
}

Json describeCatalog() {
  Json catalog{{"palettes", describePalettes()}};
  for (const Fractal& fractal : kFractals)
    catalog["fractals"].push_back({{"name", fractal.name}, {"solid", (fractal.scope & kSolids) != 0}});
  for (const std::string& name : builtInLookNames()) {
    const std::string_view heading = split(builtInLook(name).value_or("#"), '\n').front();
    catalog["looks"].push_back({{"name", name}, {"help", trim(heading.substr(1))}});
  }
  for (const LayerSource& source : layerSources()) catalog["sources"].push_back(source.name);
  for (const Parameter& row : keyframeParameters()) {
    if (row.type == Parameter::Type::Choice)
      catalog["arrivals"].push_back(describeRow(row, std::string(row.name)));
  }
  for (const Preset& preset : presets())
    catalog["presets"].push_back({{"name", preset.name}, {"label", preset.label}});
  return catalog;
}

Json describeProduction(const Productions::Report& report) {
  constexpr const char* kPhases[] = {"none", "running", "stopped", "failed", "done"};
  const ProgressReport& progress = report.progress;
  return {{"phase", kPhases[static_cast<int>(report.phase)]},
          {"number", report.number},
          {"isPicture", report.isPicture},
          {"preset", report.preset},
          {"file", report.output.filename().string()},
          {"done", progress.done},
          {"total", progress.total},
          {"resumed", progress.resumed},
          {"secondsLeft", progress.secondsLeft},
          {"activity", progress.activity},
          {"messages", report.messages}};
}

}  // namespace mandelreel::explore
