#include "explore/api.h"

#include <fmt/core.h>

#include "core/text.h"
#include "director/pace_report.h"
#include "escape/julia_kind.h"
#include "explore/descriptions.h"
#include "explore/discovery.h"
#include "explore/edits.h"
#include "explore/look_edits.h"
#include "explore/opening.h"
#include "explore/preview_sound.h"
#include "media/pictures.h"
#include "scene/limits.h"
#include "scene/look_files.h"
#include "schedule/threads.h"

namespace mandelreel::explore {
namespace {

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

/// A name with a dot would be a file.
std::string builtInLookIn(const Json& request) {
  std::string look = request.at("look");
  if (!builtInLook(look)) throw InputError(fmt::format("there is no look '{}'", excerpt(look)));
  return look;
}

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
  if (kind == "arrive") return setArrival(scene, index(), edit.at("name"), edit.at("value"));
  if (kind == "retime") return retime(scene, secondsOf(edit, "seconds"));
  if (kind == "end") return endAt(scene, secondsOf(edit, "seconds"));
  if (kind == "set") return setValue(scene, edit.at("name"), edit.at("value"), secondsOf(edit, "time"));
  if (kind == "pin") return toggleKey(scene, edit.at("name"), secondsOf(edit, "time"));
  if (kind == "dress") return scene.with(dressedIn(scene, builtInLookIn(edit)));
  if (kind == "addLayer") return addLayer(scene, edit.at("source"));
  if (kind == "removeLayer") return removeLayer(scene, edit.at("name"));
  if (kind == "moveLayer") return moveLayer(scene, edit.at("name"), index());
  if (kind == "steps") return setSteps(scene, edit.at("steps"));
  if (kind == "text") return scene.withText(edit.at("text"));
  if (kind == "fractal")
    return switchFractal(scene, edit.at("fractal"), changesOf(edit), edit.value("bounds", Words{}),
                         edit.value("keepsFormula", false));
  if (kind == "unskew") return setUnskewing(scene, edit.at("automatic"));
  if (kind == "pace") return setPace(scene, edit.at("automatic"));
  if (kind == "path") return followPath(scene, edit.at("points"), secondsOf(edit, "seconds"));
  throw InputError(fmt::format("there is no edit '{}'", excerpt(kind)));
}

/// Another fractal with the scene's steps and first palette, for the Julia preview and the map.
std::shared_ptr<const Revision> aside(const Revision& scene, const std::string& fractal, const Values& view) {
  YamlNode root;
  put(root, "fractal", {fractal});
  if (const YamlNode* steps = scene.tree().find("steps")) {
    putNode(root, "steps", *steps);
  } else if (scene.fractal() != "mandelbrot" && scene.fractal() != "julia") {
    put(root, "steps", {scene.fractal()});
  }
  const PaletteSource& palette = scene.scene().palettes.front();
  if (palette.kind == PaletteSource::Kind::BuiltIn) put(root, "color.palette", {palette.name});
  return std::make_shared<Revision>(placeView(Revision(parseScene(writeYaml(root))), view));
}

}  // namespace

/// One call, with all that it may use.
class Api::Call {
 public:
  Call(Api& api, const std::string& body, const std::string* file)
      : api_(api), history_(api.history_), request_(parse(body)), file_(file) {}

  HttpResponse run(std::string_view name) {
    if (name == "picture") return picture();
    if (name == "sound") return sound();
    return {200, kJsonType, dump(answer(name))};
  }

 private:
  Json answer(std::string_view name) {
    if (name == "status") return status();
    if (name == "palettes") return describePalettes();
    if (name == "catalog") return describeCatalog();
    if (name == "scene") return show(revision());
    if (name == "text") return history_.textOf(revision());
    if (name == "moment") return describeMoment(*scene(), time());
    if (name == "controls") return describeControls(*scene(), time());
    if (name == "strobing") return strobeWarnings(*scene()->timeline());
    if (name == "edit") return edit();
    if (name == "open") return open();
    if (name == "save") return save();
    if (name == "settle") return settle();
    if (name == "keep") return keep();
    if (name == "drafts") return drafts();
    if (name == "restore") return restore();
    if (name == "discard") return discard();
    if (name == "minibrot") return minibrot();
    if (name == "discover") return discovery();
    if (name == "estimate") return estimate();
    if (name == "render") return render();
    if (name == "halt") return halt();
    if (name != "stop") throw InputError(fmt::format("there is no call '{}'", excerpt(name)));
    api_.jobs_.stop(request_.at("lane").get<std::string>());
    return nullptr;
  }

  int revision() const { return countOf(request_, "revision"); }
  double time() const { return secondsOf(request_, "time"); }
  std::shared_ptr<const Revision> scene() { return history_.get(revision()); }
  std::filesystem::path path() { return history_.status().path; }
  Jobs::Job beginJob() { return api_.jobs_.begin(request_.at("lane"), countOf(request_, "serial")); }

  Viewpoint viewpoint() {
    if (request_.contains("aside"))
      return {aside(*scene(), request_["aside"], changesOf(request_)), 0, {}, ""};
    Viewpoint seen{scene(), time(), changesOf(request_), request_.value("journey", "")};
    if (request_.contains("look"))
      seen.scene =
          std::make_shared<Revision>(seen.scene->variant(dressedIn(*seen.scene, builtInLookIn(request_))));
    if (request_.contains("keyTime")) seen.keyTime = secondsOf(request_, "keyTime");
    seen.servesEveryLook = request_.value("everyLook", false);
    return seen;
  }

  // ---- The scene

  Json show(int number) {
    Json description = describeScene(*history_.get(number), number);
    history_.show(number);
    return description;
  }

  Json edit() {
    const Json& change = request_.at("edit");
    const std::shared_ptr<const Revision> before = scene();
    Revision after = edited(*before, change);
    if (change.contains("journey")) {
      const double from = change.value("from", 0.0), at = change.value("time", 0.0);
      const double lag = api_.painter_.colorLag(change["journey"], after, at, beginJob());
      if (lag != 0) after = keepColors(*before, from, after, at, lag);
    }
    return show(history_.add(std::move(after), revision()));
  }

  Json open() {
    const std::shared_ptr<const Revision> before = scene();
    Opened opened = file_ != nullptr ? openFile(*before, request_.at("name"), *file_, time())
                                     : openText(*before, request_.at("text"), time());
    const bool isSame = opened.scene.scene().text == before->scene().text;
    return {
        {"scene", show(isSame ? revision()
                              : history_.add(std::move(opened.scene), opened.isAnother ? 0 : revision()))},
        {"isAnother", opened.isAnother},
        {"view", opened.view},
        {"notes", opened.notes}};
  }

  // ---- The file

  Json status() {
    const History::Status status = history_.status();
    return {{"file", status.path.filename().string()},
            {"argument", shellWord(status.path.string())},
            {"shown", status.shown},
            {"onDisk", status.onDisk},
            {"opened", status.opened},
            {"readings", status.readings},
            {"error", status.error},
            {"notes", status.notes},
            {"progress", api_.painter_.takeProgress()},
            {"production", describeProduction(api_.productions_.report())}};
  }

  Json save() {
    const std::filesystem::path before = path();
    const auto base = request_.contains("base") ? std::optional(countOf(request_, "base")) : std::nullopt;
    const std::optional<std::filesystem::path> backup = history_.save(revision(), base);
    if (request_.contains("tab")) api_.drafts_.discard(before, request_["tab"]);
    return {{"backup", backup ? backup->filename().string() : ""}, {"status", status()}};
  }

  Json settle() {
    const auto winner = request_.at("winner") == "mine" ? History::Side::Mine : History::Side::Theirs;
    const std::filesystem::path kept = history_.settle(revision(), winner);
    return {{"kept", kept.filename().string()}, {"status", status()}};
  }

  Json keep() {
    Draft draft{
        request_.at("tab"),  history_.textOf(revision()), history_.textOf(countOf(request_, "base")), time(),
        changesOf(request_), request_.value("typing", "")};
    const bool isUntouched =
        draft.text == draft.baseText || (draft.baseText.empty() && revision() == history_.status().opened);
    if (isUntouched && draft.changes.empty() && draft.typing.empty()) {
      api_.drafts_.discard(path(), draft.tab);
    } else {
      api_.drafts_.keep(path(), draft);
    }
    return nullptr;
  }

  Json drafts() {
    Json offers = Json::array();
    for (const Draft& draft : api_.drafts_.of(path()))
      offers.push_back({{"draft", draft.tab}, {"written", draft.written}});
    return offers;
  }

  Json restore() {
    const std::vector<Draft> all = api_.drafts_.of(path());
    const auto draft = std::ranges::find(all, request_.at("draft").get<std::string>(), &Draft::tab);
    if (draft == all.end())
      throw InputError("That work is no longer kept: it was saved or discarded elsewhere.");
    const int onDisk = history_.status().onDisk;
    const bool isCurrent = onDisk == 0 || history_.textOf(onDisk) == draft->baseText;
    // A file that has changed since is in conflict only with changes to the text.
    const bool isOnlyView = draft->text == draft->baseText && onDisk != 0;
    int number = onDisk;
    std::string typing = draft->typing;
    try {
      if (!isOnlyView) number = history_.add(scene()->withText(draft->text), isCurrent ? onDisk : 0);
    } catch (const InputError&) {
      // Perhaps a file that it names is gone. The editor shows why.
      number = revision();
      if (typing.empty()) typing = draft->text;
    }
    return {{"revision", number},
            {"base", isCurrent || isOnlyView ? onDisk : -1},
            {"time", draft->time},
            {"changes", history_.textOf(number) == draft->text ? draft->changes : Values()},
            {"typing", typing}};
  }

  Json discard() {
    api_.drafts_.discard(path(), request_.at("draft"));
    return nullptr;
  }

  // ---- Long work

  HttpResponse picture() {
    constexpr int64_t kKindIterations = 20'000;
    const Jobs::Job job = beginJob();
    const Viewpoint seen = viewpoint();
    const Size size{countOf(request_, "width"), countOf(request_, "height")};
    const Painting painting = api_.painter_.paint(seen, size, countOf(request_, "samples"), job);
    Json facts{{"iterations", painting.iterations},
               {"numbers", painting.numberType},
               {"milliseconds", painting.milliseconds}};
    if (painting.clearance) facts["clearance"] = *painting.clearance;
    if (painting.frame.plane && painting.frame.plane->formula.julia)
      facts["kind"] = nameOf(juliaKind(painting.frame.plane->formula, kKindIterations));
    // Packing would be a good part of the time that a change of colour takes.
    std::string png =
        request_.value("unpacked", false) ? encodeUnpackedPng(painting.image) : encodePng(painting.image);
    return {200, "image/png", std::move(png), {{"X-Picture", dump(facts)}}};
  }

  HttpResponse sound() {
    const std::optional<AudioSettings> audio = scene()->scene().video.audio;
    if (!audio) throw InputError("the scene has no sound");
    return {200, "audio/wav", previewSound(*audio)};
  }

  Json minibrot() {
    const Jobs::Job job = beginJob();
    const std::optional<Minibrot> found = api_.painter_.findMinibrotIn(viewpoint(), job);
    if (!found) throw InputError("There is no minibrot in this view. Move toward the edge of the set.");
    return {{"period", found->period},
            {"view", Values{{"center", wordsOf(found->center)}, {"zoom", {found->zoom.toString(6)}}}}};
  }

  Json discovery() {
    const Jobs::Job job = beginJob();
    DiscoveredDive dive =
        discoverFrom(viewpoint(), request_.at("depth"), std::max(countOf(request_, "seed"), 0),
                     api_.painter_.contextOf(job.cancel()));
    const int number = history_.add(dive.scene, 0);
    return {{"scene", describeScene(dive.scene, number)}, {"summary", dive.summary}};
  }

  Json estimate() {
    const Jobs::Job job = beginJob();
    const std::string preset = request_.at("preset");
    const Movie movie = movieAs(*scene(), preset);
    const auto [output, kept] = Productions::prospectOf(movie, path(), preset);
    const MovieEstimate guess = estimateMovie(movie, {.cancel = &job.cancel(), .cache = api_.cache_});
    return {{"file", output.filename().string()},
            {"width", movie.video().size.width},
            {"height", movie.video().size.height},
            {"frames", movie.timeline().frameCount()},
            {"kept", kept},
            {"seconds", guess.seconds},
            {"size", sizeText(guess.bytes)}};
  }

  Json render() {
    const std::string preset = request_.at("preset");
    if (!request_.value("picture", false)) {
      api_.productions_.startMovie(movieAs(*scene(), preset), path(), preset);
      return status();
    }
    // A view that is not a key is drawn as the key that it would be.
    const Viewpoint seen = viewpoint();
    const double at = seen.changes.empty() ? seen.time : seen.keyTime.value_or(seen.time);
    Revision still = *seen.scene;
    if (!seen.changes.empty()) {
      const bool isBound =
          std::ranges::any_of(kViewNames, [&](auto name) { return still.scene().followsFormula(name); });
      still = isBound ? still.holding(seen.time, seen.changes) : keyView(still, seen.time, seen.changes, at);
      const double lag = api_.painter_.colorLag(seen.journey, still, at, beginJob());
      if (lag != 0) still = keepColors(*seen.scene, seen.time, still, at, lag);
    }
    api_.productions_.startPicture(movieAs(still, preset), at, path(), preset);
    return status();
  }

  Json halt() {
    api_.productions_.stop();
    return status();
  }

  Api& api_;
  History& history_;
  const Json request_;
  const std::string* file_;
};

HttpResponse Api::call(std::string_view name, const std::string& body, const std::string* file) {
  HttpResponse response;
  try {
    runOnThreads(threads_, [&] { response = Call(*this, body, file).run(name); });
  } catch (const Json::exception& error) {
    throw InputError(fmt::format("the request is malformed: {}", excerpt(error.what(), 200)));
  }
  return response;
}

}  // namespace mandelreel::explore
