#include "scene/scene.h"

#include <fmt/core.h>

#include <algorithm>

#include "core/files.h"
#include "core/text.h"
#include "scene/compound_reader.h"
#include "scene/limits.h"
#include "scene/look_reader.h"
#include "scene/overrides.h"
#include "scene/spellings.h"
#include "scene/steps_reader.h"
#include "scene/track_builder.h"
#include "scene/value_reader.h"

namespace mandelreel {
namespace {

using Type = Parameter::Type;

constexpr Size kEquirectSize{2048, 1024};

/// The scene's tree with its overrides.
YamlNode readTree(std::string_view text, const std::filesystem::path& folder,
                  const std::vector<std::string>& overrides, Faults& faults) {
  YamlNode root;
  const bool parsed = faults.attempt("", [&] {
    root = parseYaml(text, 0, faults);
    if (root.isNull()) root.kind = YamlNode::Kind::Map;
    if (!root.isMap()) refuse(root, "lines of 'key: value', with a space after the colon");
  });
  if (!parsed) faults.throwIfAny();
  for (size_t i = 0; i < overrides.size(); ++i) {
    faults.attempt(
        "", [&] { applyOverride(root, decodeText(overrides[i]), static_cast<int>(i) + 1, folder, faults); });
  }
  return root;
}

/// A newer scene may have keys that are unknown here, so its version is all that is reported.
void refuseNewerVersion(const YamlNode& root, Faults& faults) {
  const double newest = findParameter("version", kPlanes)->range.most;
  const YamlNode* version = root.find("version");
  if (version == nullptr || readNumber(version->text).value_or(0) <= newest) return;
  faults.add(version->place,
             fmt::format("this scene is of version {}, and Mandelreel {} reads up to version {}; "
                         "update Mandelreel",
                         excerpt(version->text), MANDELREEL_VERSION, newest));
  faults.throwIfAny();
}

bool isAscii(char c) { return static_cast<unsigned char>(c) < 0x80; }

const YamlNode* firstBeyondAscii(const YamlNode& node) {
  if (!std::ranges::all_of(node.text, isAscii)) return &node;
  for (const YamlNode& child : node.children) {
    if (const YamlNode* found = firstBeyondAscii(child)) return found;
  }
  return nullptr;
}

/// A file does not say which code page it is in. That matters only for letters outside its comments.
void warnOfGuessedLetters(const YamlNode& root, std::string_view bytes, Faults& faults) {
  const YamlNode* node = firstBeyondAscii(root);
  const bool isWideUnicode = bytes.find('\0') != std::string_view::npos;
  if (node == nullptr || node->place.source != 0 || isWideUnicode) return;
  const auto start = std::ranges::find_if_not(node->text, isAscii);
  const std::string_view letters(start, std::find_if(start, node->text.end(), isAscii));
  const auto isIn = [&](std::string_view text) { return text.find(letters) != std::string_view::npos; };
  if (isIn(bytes) || !isIn(faults.text())) return;  // UTF-8, or an escape
  faults.warn(node->place, fmt::format("the file is not UTF-8, so this is read as Windows-1252: '{}'. "
                                       "If that is wrong, save the file as UTF-8",
                                       excerpt(node->text)));
}

class SceneReader {
 public:
  SceneReader(Scene& scene, Faults& faults) : scene_(scene), faults_(faults) {}

  void read(const YamlNode& root) {
    const Fractal& fractal = readFractal(root);
    LookReader look(fractal.scope, *tracks_, faults_);
    const std::vector<Setting> settings =
        look.readTopLevel(collectSettings(root, false, fractal.scope, faults_));
    if ((fractal.scope & kPlanes) != 0) tracks_->steps = {parseStep(fractal.step)};
    TrackBuilder builder(fractal, scene_, *tracks_, faults_);
    tracks_->byName["fractal"].keys[0].value.numbers[0] = static_cast<double>(&fractal - kFractals.data());

    // `bounds` needs the picture's size, which may follow it.
    for (const Setting& setting : settings) {
      if (setting.row->name.starts_with("video."))
        scene_.video.where[std::string(setting.row->name)] = locate(*setting.node);
      if (!TrackBuilder::handles(*setting.row)) attemptSetting(setting, faults_, [&] { readWhole(setting); });
    }
    for (const Setting& setting : settings) {
      if (TrackBuilder::handles(*setting.row) && setting.row->name != "fractal")
        builder.readTopLevel(setting);
    }
    widenFisheye();
    if (const YamlNode* keyframes = root.find("keyframes")) {
      faults_.attempt("keyframes", [&] { builder.readKeyframes(*keyframes, look); });
    }
    copyFixedValues();
    builder.finish();
    checkCombinations(fractal, root);
    tracks_->sources = faults_.sources();
    scene_.tracks = tracks_;
  }

 private:
  SourceLocation locate(const YamlNode& node) const { return node.place.in(faults_.sources()); }
  double number(std::string_view name) const { return (*tracks_)[name].first().number(); }
  Place placeOf(std::string_view name) const { return (*tracks_)[name].keys.front().place; }

  const Fractal& readFractal(const YamlNode& root) {
    const YamlNode* node = root.find("fractal");
    if (node == nullptr) return kFractals[0];
    const Parameter& row = *findParameter("fractal", kPlanes);
    double index = 0;
    if (!faults_.attempt(row.name, [&] { index = readConstant(row, *node).number(); })) {
      // The rest is checked against what was probably meant.
      const std::vector<std::string> names = row.choiceList();
      const std::string guess = closestWord(node->text, names).value_or(names.front());
      index = static_cast<double>(std::ranges::find(names, guess) - names.begin());
    }
    return kFractals[static_cast<size_t>(index)];
  }

  /// The values that are not in tracks.
  void readWhole(const Setting& setting) {
    const Parameter* row = setting.row;
    const YamlNode* node = setting.node;
    if (row->name == "steps") {
      tracks_->steps = readSteps(*node, faults_);
      tracks_->hasOwnSteps = true;
    }
    const std::filesystem::path folder = scene_.path.parent_path();
    VideoSettings& video = scene_.video;
    if (row->name == "title") scene_.title = readText(*node);
    if (row->name == "overlay.text") scene_.captions = readCaptions(*node);
    if (row->name == "overlay.font") scene_.font = readPath(*node, folder);
    if (row->name == "video.size") video.size = readPictureSize(*node);
    if (row->name == "video.fps") video.fps = readRate(*row, *node);
    if (row->name == "video.codec") video.codec = lowerCase(trim(readText(*node)));
    if (row->name == "video.preset" && !node->isNull()) video.preset = lowerCase(trim(readText(*node)));
    if (row->name == "video.options") video.options = readOptions(*node);
    if (row->name == "video.audio") {
      AudioSettings& audio = video.audio.emplace();  // even a faulty one counts as given
      audio = readAudio(*node, folder);
      audio.where = locate(*node);
    }
  }

  /// A dome is a half sphere, unless the scene says otherwise.
  void widenFisheye() {
    if (!tracks_->byName.contains("camera.fov") || placeOf("camera.fov").line > 0) return;
    if (static_cast<Projection>(number("camera.projection")) != Projection::Fisheye) return;
    tracks_->byName["camera.fov"].keys[0].value.numbers[0] = 180;
  }

  void copyFixedValues() {
    const Value& duration = (*tracks_)["video.duration"].first();
    if (tracks_->lastKeyframe > 0) scene_.duration = tracks_->lastKeyframe;
    if (!duration.unset) scene_.duration = duration.number();
    scene_.loop = number("video.loop") != 0;
    scene_.samples = static_cast<int>(number("quality.samples"));
    scene_.reuse = number("quality.reuse") != 0;
    VideoSettings& video = scene_.video;
    video.crf = number("video.crf");
    video.bitDepth = static_cast<int>(number("video.bit_depth"));
    video.hdr = static_cast<Hdr>(number("video.hdr"));
    video.alpha = number("video.alpha") != 0;
    if (!tracks_->byName.contains("camera.projection")) return;
    video.projection = static_cast<Projection>(number("camera.projection"));
    video.stereo = static_cast<Stereo>(number("camera.stereo"));
    if (video.projection == Projection::Equirect && !video.where.contains("video.size"))
      video.size = kEquirectSize;
  }

  void checkCombinations(const Fractal& fractal, const YamlNode& root) {
    const double frames = std::round(scene_.duration.value_or(0) * scene_.video.fps.perSecond());
    if (frames > limits::kFrames) {
      const bool given = scene_.video.where.contains("video.duration");
      faults_.add(given ? placeOf("video.duration") : root.find("keyframes")->keyPlace,
                  fmt::format("the duration makes {} frames; the limit is {}", frames, limits::kFrames));
    }
    for (const auto& [name, track] : tracks_->byName) {
      const auto hears = [](const auto& formula) { return formula && formula->usesAudio(); };
      if (scene_.video.audio || std::ranges::none_of(track.formulas, hears)) continue;
      faults_.add(placeOf(name),
                  fmt::format("{}: the formula follows the sound, but there is no video.audio", name));
    }
    if (tracks_->hasOwnSteps) checkSteps(fractal, root.find("steps")->keyPlace);
    if ((fractal.scope & kSolids) != 0) {
      checkCamera();
    } else if (number("method") != 0 && fractal.scope != kJuliaPlane) {
      faults_.add(placeOf("method"), "method: inverse draws only Julia sets; add 'fractal: julia'");
    }
  }

  void checkSteps(const Fractal& fractal, Place place) {
    if ((fractal.scope & kPlanes) == 0 || fractal.step != kFractals[0].step) {
      faults_.add(place,
                  fmt::format("steps: '{}' is a formula already; leave 'fractal' out, or make it julia",
                              fractal.name));
    } else if (number("method") != 0) {
      faults_.add(place, "steps: 'method: inverse' draws only the Julia sets of a plain power");
    }
  }

  void checkCamera() {
    for (const Key& key : (*tracks_)["camera.fov"].keys) {
      if (scene_.video.projection != Projection::Perspective || key.value.number() < 180) continue;
      faults_.add(
          key.place,
          "camera.fov: a perspective view must be under 180 degrees; 'projection: fisheye' goes wider");
    }
    const Track& up = (*tracks_)["camera.up"];
    for (const Key& key : up.keys) {
      if (!up.hasFormula() && key.value == Value())
        faults_.add(key.place, "camera.up: [0, 0, 0] is no direction");
    }
  }

  Scene& scene_;
  Faults& faults_;
  std::shared_ptr<Tracks> tracks_ = std::make_shared<Tracks>();
};

}  // namespace

Scene parseScene(std::string_view bytes, const std::filesystem::path& path,
                 const std::vector<std::string>& overrides) {
  if (bytes.size() > limits::kFileBytes) {
    throw InputError({path.string()},
                     fmt::format("the scene is larger than the limit of {} MiB", limits::kFileBytes >> 20));
  }
  Scene scene;
  scene.path = path;
  scene.text = decodeText(bytes);
  std::vector<std::string> sources{path.string()};
  for (const std::string& assignment : overrides)
    sources.push_back(std::string(kOverridePrefix) + excerpt(assignment));
  Faults faults(std::move(sources), scene.text);

  const YamlNode root = readTree(scene.text, path.parent_path(), overrides, faults);
  refuseNewerVersion(root, faults);
  warnOfGuessedLetters(root, bytes, faults);
  SceneReader(scene, faults).read(root);
  faults.throwIfAny();
  scene.warnings = faults.warnings();
  if (!overrides.empty()) scene.text = writeYaml(root);
  scene.storedText = scene.text;
  if (const auto& shader = scene.tracks->shader) {
    YamlNode whole = root;
    applyOverride(whole, "color.shader=" + yamlScalar(shader->text), 0, {}, faults);
    scene.storedText = writeYaml(whole);
  }
  return scene;
}

Scene loadScene(const std::filesystem::path& path, const std::vector<std::string>& overrides) {
  const std::string bytes = readFile(path, limits::kFileBytes);
  Scene scene = parseScene(bytes, path, overrides);
  if (trim(scene.text).empty())
    scene.warnings.push_back(path.string() + ": the file is empty, so every value has its default");
  return scene;
}

}  // namespace mandelreel
