#include "explore/api.h"

#include <fmt/core.h>

#include <nlohmann/json.hpp>

#include "core/text.h"
#include "escape/julia_kind.h"
#include "explore/edits.h"
#include "media/pictures.h"
#include "scene/limits.h"
#include "schedule/threads.h"

namespace mandelreel::explore {
namespace {

using Json = nlohmann::json;

constexpr const char* kJsonType = "application/json";

/// In ASCII, so that it may stand in a header too.
std::string dump(const Json& value) { return value.dump(-1, ' ', true, Json::error_handler_t::replace); }

Json parse(const std::string& body) {
  constexpr int kDeepest = 8;
  return Json::parse(body, [](int depth, Json::parse_event_t, const Json&) {
    if (depth > kDeepest) throw InputError("the request is nested too deeply");
    return true;
  });
}

double secondsOf(const Json& request, const char* name) {
  const double seconds = request.at(name);
  if (seconds < 0 || seconds > limits::kSeconds)
    throw InputError(fmt::format("a time is from 0 to {} seconds", limits::kSeconds));
  return seconds;
}

/// A number too large for an int is no less out of range for being held at one.
int countOf(const Json& request, const char* name) {
  return static_cast<int>(std::clamp(request.at(name).get<double>(), -1.0, 1e9));
}

Values changesOf(const Json& request) { return request.value("changes", Values{}); }

std::string shellWord(const std::string& word) {
  const auto isSafe = [](unsigned char c) {
    return std::isalnum(c) != 0 || std::strchr("_-./+", c) != nullptr;
  };
  if (std::ranges::all_of(word, isSafe)) return word.starts_with('-') ? "./" + word : word;
  std::string quoted = word.starts_with('-') ? "'./" : "'";
  for (const char c : word) quoted += c == '\'' ? "'\\''" : std::string(1, c);
  return quoted + "'";
}

// ---- What the page is told

Json describeKeys(const YamlNode& root) {
  Json keys = Json::array();
  const YamlNode* keyframes = root.find("keyframes");
  if (keyframes == nullptr) return keys;
  for (const YamlNode& keyframe : keyframes->children) {
    const auto choice = [&](const char* name) {
      std::string word = keyframe.find(name) == nullptr ? "" : plainKey(keyframe.find(name)->text);
      std::ranges::replace(word, '_', '-');
      return word;
    };
    keys.push_back({{"time", timeOfKeyframe(keyframe)},
                    {"ease", choice("ease").empty() ? "smooth" : choice("ease")},
                    {"fly", choice("path") == "fly"}});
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

Json describeScene(const Revision& revision, int number) {
  const Scene& scene = revision.scene();
  return {{"revision", number},
          {"title", scene.title},
          {"text", scene.text},
          {"fractal", revision.fractal()},
          {"width", scene.video.size.width},
          {"height", scene.video.size.height},
          {"fps", scene.video.fps.perSecond()},
          {"samples", std::min(scene.samples, Painter::kMostSamples)},
          {"duration", revision.timeline()->duration()},
          {"keys", describeKeys(revision.tree())},
          {"path", describePath(revision)},
          {"warnings", revision.timeline()->warnings()}};
}

Json describeMoment(const Revision& revision, double time) {
  const FrameSpec frame = revision.timeline()->at(time);
  const PaletteSource& palette = revision.scene().palettes.at(
      frame.color.paletteMix < 0.5 ? frame.color.palette : frame.color.nextPalette);
  Values view = viewOf(frame);
  Json moment{{"palette", palette.kind == PaletteSource::Kind::BuiltIn ? palette.name : ""},
              {"iterations", nullptr}};
  if (frame.plane) {
    moment["flip"] = frame.plane->flip;
    if (frame.plane->iterations) moment["iterations"] = *frame.plane->iterations;
  } else if (frame.solid) {
    view.try_emplace("camera.position", wordsOf(automaticPosition(*frame.solid)));
    moment["up"] = wordsOf(frame.solid->camera.up);
    moment["fov"] = frame.solid->camera.fov;
    if (frame.solid->iterations) moment["iterations"] = *frame.solid->iterations;
    SolidSettings centered = *frame.solid;
    centered.camera.target = {};
    moment["home"] = wordsOf(automaticPosition(centered));
  }
  moment["view"] = view;
  return moment;
}

Json describePalettes() {
  constexpr size_t kStops = 32;
  Json palettes = Json::array();
  for (const std::string& name : builtInPaletteNames()) {
    PaletteSource source;
    source.name = name;
    const Palette palette = loadPalette(source);
    Words stops;
    for (size_t i = 0; i < kStops; ++i) {
      const Rgb color = palette.cycle[i * Palette::kSteps / kStops];
      const auto code = [](float light) { return std::lround(255 * linearToSrgb(light)); };
      stops.push_back(fmt::format("#{:02x}{:02x}{:02x}", code(color.r), code(color.g), code(color.b)));
    }
    palettes.push_back({{"name", name}, {"stops", stops}});
  }
  return palettes;
}

// ---- What the page asks for

Revision edited(const Revision& scene, const Json& edit) {
  const std::string kind = edit.at("kind");
  const auto index = [&] { return static_cast<size_t>(countOf(edit, "index")); };
  if (kind == "key") return keyView(scene, secondsOf(edit, "from"), changesOf(edit), secondsOf(edit, "time"));
  if (kind == "place") return placeView(scene, changesOf(edit));
  if (kind == "move") return moveKey(scene, index(), secondsOf(edit, "time"));
  if (kind == "ease") return easeKey(scene, index(), edit.at("ease"));
  if (kind == "fly") return flyToKey(scene, index(), edit.at("fly"));
  if (kind == "delete") return deleteKey(scene, index());
  if (kind == "look") return setLook(scene, edit.at("name"), edit.at("value"), secondsOf(edit, "time"));
  if (kind == "fractal") return switchFractal(scene, edit.at("fractal"), changesOf(edit));
  if (kind == "path") return followPath(scene, edit.at("points"), secondsOf(edit, "seconds"));
  throw InputError(fmt::format("there is no edit '{}'", excerpt(kind)));
}

/// Another fractal in the scene's first palette, for the Julia preview and the map.
std::shared_ptr<const Revision> aside(const Revision& scene, const std::string& fractal, const Values& view) {
  YamlNode root;
  put(root, "fractal", {fractal});
  const PaletteSource& palette = scene.scene().palettes.front();
  if (palette.kind == PaletteSource::Kind::BuiltIn) put(root, "color.palette", {palette.name});
  return std::make_shared<Revision>(placeView(Revision(parseScene(writeYaml(root))), view));
}

/// One call, with all that it may use.
class Call {
 public:
  Call(History& history, Jobs& jobs, Painter& painter, const std::string& body)
      : history_(history), jobs_(jobs), painter_(painter), request_(parse(body)) {}

  HttpResponse run(std::string_view name) {
    if (name == "picture") return picture();
    if (name == "status") return reply(status());
    if (name == "palettes") return reply(describePalettes());
    if (name == "scene") return reply(show(countOf(request_, "revision")));
    if (name == "moment") return reply(describeMoment(*scene(), secondsOf(request_, "time")));
    if (name == "edit") return reply(show(history_.add(edited(*scene(), request_.at("edit")))));
    if (name == "save") return reply(save());
    if (name == "minibrot") return reply(minibrot());
    if (name != "stop") throw InputError(fmt::format("there is no call '{}'", excerpt(name)));
    jobs_.stop(request_.at("lane").get<std::string>());
    return reply(nullptr);
  }

 private:
  static HttpResponse reply(const Json& value) { return {200, kJsonType, dump(value)}; }
  std::shared_ptr<const Revision> scene() { return history_.get(countOf(request_, "revision")); }
  Jobs::Job beginJob() { return jobs_.begin(request_.at("lane"), countOf(request_, "serial")); }

  Viewpoint viewpoint() {
    if (request_.contains("aside"))
      return {aside(*scene(), request_["aside"], changesOf(request_)), 0, {}, ""};
    return {scene(), secondsOf(request_, "time"), changesOf(request_), request_.value("journey", "")};
  }

  Json show(int number) {
    Json description = describeScene(*history_.get(number), number);
    history_.show(number);
    return description;
  }

  Json status() {
    const History::Status status = history_.status();
    return {{"file", status.path.filename().string()},
            {"argument", shellWord(status.path.string())},
            {"shown", status.shown},
            {"onDisk", status.onDisk},
            {"readings", status.readings},
            {"error", status.error},
            {"progress", painter_.takeProgress()}};
  }

  Json save() {
    const std::optional<std::filesystem::path> backup = history_.save(countOf(request_, "revision"));
    return {{"backup", backup ? backup->filename().string() : ""}, {"status", status()}};
  }

  HttpResponse picture() {
    constexpr int64_t kKindIterations = 20'000;
    const Jobs::Job job = beginJob();
    const Viewpoint seen = viewpoint();
    const Size size{countOf(request_, "width"), countOf(request_, "height")};
    const Painting painting = painter_.paint(seen, size, countOf(request_, "samples"), job);
    Json facts{{"iterations", painting.iterations},
               {"numbers", painting.numberType},
               {"milliseconds", painting.milliseconds}};
    if (painting.clearance) facts["clearance"] = *painting.clearance;
    if (painting.frame.plane && painting.frame.plane->formula.julia)
      facts["kind"] = nameOf(juliaKind(painting.frame.plane->formula, kKindIterations));
    return {200, "image/png", encodePng(painting.image), {{"X-Picture", dump(facts)}}};
  }

  Json minibrot() {
    const Jobs::Job job = beginJob();
    const std::optional<Minibrot> found = painter_.findMinibrotIn(viewpoint(), job);
    if (!found) throw InputError("There is no minibrot in this view. Move toward the edge of the set.");
    return {{"period", found->period},
            {"view", Values{{"center", wordsOf(found->center)}, {"zoom", {found->zoom.toString(6)}}}}};
  }

  History& history_;
  Jobs& jobs_;
  Painter& painter_;
  const Json request_;
};

}  // namespace

HttpResponse Api::call(std::string_view name, const std::string& body) {
  HttpResponse response;
  try {
    runOnThreads(threads_, [&] { response = Call(history_, jobs_, painter_, body).run(name); });
  } catch (const Json::exception& error) {
    throw InputError(fmt::format("the request is malformed: {}", excerpt(error.what(), 200)));
  }
  return response;
}

}  // namespace mandelreel::explore
