#include "explore/opening.h"

#include <fmt/core.h>

#include <algorithm>

#include "color/palette.h"
#include "core/files.h"
#include "core/text.h"
#include "explore/edits.h"
#include "explore/look_edits.h"
#include "media/movie_file.h"
#include "media/pictures.h"
#include "render/renderer.h"
#include "scene/importer.h"
#include "scene/spellings.h"

namespace mandelreel::explore {
namespace {

namespace fs = std::filesystem;

constexpr std::string_view kSoundExtensions[] = {".mp3", ".wav", ".flac", ".ogg",  ".oga", ".opus",
                                                 ".m4a", ".aac", ".aif",  ".aiff", ".wma", ".mka",
                                                 ".ac3", ".caf", ".wv",   ".au"};

/// A file beside the scene, which goes again unless it turns out to be of use.
class Copy {
 public:
  Copy(const Scene& scene, const fs::path& name, const std::string& bytes) {
    const std::string stem = (scene.path.parent_path() / name.stem()).string(),
                      extension = name.extension().string();
    for (int number = 1;; ++number) {
      path_ = number == 1 ? stem + extension : fmt::format("{}-{}{}", stem, number, extension);
      if (!fs::exists(fs::symlink_status(path_))) break;
      if (fs::is_regular_file(path_) && fs::file_size(path_) == bytes.size() &&
          readFile(path_, bytes.size()) == bytes)
        return;
    }
    writeFileAtomically(path_, bytes);
    isDoomed_ = true;
  }
  Copy(const Copy&) = delete;
  Copy& operator=(const Copy&) = delete;
  ~Copy() {
    std::error_code ignored;
    if (isDoomed_) fs::remove(path_, ignored);
  }

  const fs::path& path() const { return path_; }
  std::string name() const { return path_.filename().string(); }
  Opened keptFor(Revision scene, std::string_view role) {
    // Reads the palettes and compiles the shader.
    RenderOptions options;
    options.readPicture = readPicture;
    const Renderer check(scene.timeline(), options);
    const bool isNew = std::exchange(isDoomed_, false);
    return {std::move(scene),
            false,
            {},
            {fmt::format("{} is now the {}.{}", name(), role,
                         isNew ? " A copy of it is beside the scene." : "")}};
  }

 private:
  fs::path path_;
  bool isDoomed_ = false;
};

/// With no folder, and nothing that a scene or a shell would read as more than a name.
fs::path harmlessName(const std::string& name) {
  std::string plain(trim(decodeText(name.substr(name.find_last_of("/\\") + 1))));
  std::ranges::replace_if(
      plain,
      [](unsigned char c) {
        return c < ' ' || std::string_view("#%:{}[]").find(static_cast<char>(c)) != std::string_view::npos;
      },
      '_');
  if (plain.find_first_of(".-~=") == 0) plain.insert(0, "_");
  return plain;
}

bool isPaletteName(const std::string& extension) {
  return std::ranges::count(paletteExtensions(), extension) > 0;
}

Opened openLocation(const Revision& scene, const std::string& bytes, const fs::path& name) {
  Import location = parseLocation(bytes, name);
  location.warnings.insert(location.warnings.begin(),
                           "This is now a dive to that place. Undo brings back the scene before.");
  return {withVideoOf(scene, writeDive(location.dive)), true, {}, location.warnings};
}

Opened openScene(const Revision& scene, const std::string& text) {
  return {scene.withText(text), true, {}, {"This is now that scene. Undo brings back the one before."}};
}

Opened openView(const Revision& scene, const Revision& other) {
  YamlNode given = other.tree();
  Values view = other.viewAt(0);
  const Values now = scene.viewAt(0);
  const bool isAlike =
      other.fractal() == scene.fractal() && other.scene().tracks->steps == scene.scene().tracks->steps;
  // What is not said has its default, and needs no line unless the scene says otherwise.
  std::erase_if(view, [&](const auto& entry) {
    const bool isSame = !isAlike || (now.contains(entry.first) && now.at(entry.first) == entry.second &&
                                     !isKeyed(scene.tree(), entry.first));
    return !names(given, entry.first) && isSame;
  });
  const auto flips = [](const Revision& one) {
    return one.scene().has("flip") && one.valueAt("flip", 0).number() != 0;
  };
  if (isAlike && flips(other) == flips(scene)) return {scene, false, view};
  if (isAlike) return {setValue(scene, "flip", flips(other) ? "true" : "", 0), false, view};

  const Revision switched = switchFractal(scene, other.fractal(), view);
  YamlNode root = switched.tree();
  for (const char* name : {"steps", "flip"}) {
    remove(root, name);
    if (const YamlNode* node = holderOf(given, name)) putNode(root, name, *node);
  }
  return {switched.with(std::move(root)),
          false,
          {},
          {"That view is of another fractal. Undo brings back this one, with its keys."}};
}

bool holdsOnlyView(YamlNode root) {
  for (const std::string_view name : kViewNames) remove(root, name);
  for (const char* name : {"fractal", "steps", "flip"}) remove(root, name);
  return root.children.empty();
}

/// Such as "#102030, #ffcc00" or "black white"; empty for other text.
std::string colorListIn(std::string text) {
  std::ranges::replace_if(
      text, [](char c) { return std::string_view(",;[]\"'\n\t").find(c) != std::string_view::npos; }, ' ');
  Words colors;
  for (const std::string_view word : split(text, ' ')) {
    if (word.empty()) continue;
    if (!readSrgb(word) || (!word.starts_with('#') && readNumber(word))) return "";
    colors.push_back(yamlScalar(word));
  }
  return colors.size() < 2 ? "" : "[" + joined(colors) + "]";
}

/// The extension of the file that this would be, by what only that kind of file says; empty for none.
std::string extensionOfText(const std::string& text) {
  const auto has = [&](std::string_view words) { return ("\n" + text).find(words) != std::string::npos; };
  if (has("\nRe:") && has("\nIm:")) return ".kfr";
  if (has("\nColors:")) return ".kfp";
  if (text.starts_with("GIMP Gradient")) return ".ggr";
  if (text.starts_with("GIMP Palette")) return ".gpl";
  if (has("gradient:") && has("index=")) return ".ugr";
  if (has("fraktaler-3") || (has("location.real") && has("\""))) return ".f3.toml";
  if (has("[location]")) return has("real = \"") ? ".f3.toml" : ".ini";
  if (has("location.real")) return ".ini";
  if (has("\nreal") && has("\nimag") && has("=")) return ".toml";
  if (has("vec3 colour(") && !has("shader:")) return ".glsl";
  const std::string_view first = split(text, '\n').front();
  const bool isNumbers = std::ranges::count(text, '\n') > 0 &&
                         first.find_first_not_of("0123456789 \t") == std::string_view::npos;
  return isNumbers ? ".map" : "";
}

}  // namespace

bool holdsForeignScene(const fs::path& path) { return isLocationFile(path) || isMovieFile(path); }

std::string foreignSceneText(const fs::path& path, Words& warnings) {
  if (isMovieFile(path)) return readEmbeddedScene(path);
  const Import location = loadLocation(path);
  warnings = location.warnings;
  return writeDive(location.dive);
}

Revision withVideoOf(const Revision& scene, const std::string& otherText) {
  const Revision other = scene.withText(otherText);
  YamlNode own = scene.tree(), root = other.tree();
  for (const char* name : {"video.size", "video.fps", "video.audio"}) {
    if (const YamlNode* node = holderOf(own, name)) putNode(root, name, *node);
  }
  return other.with(std::move(root));
}

Opened openFile(const Revision& scene, const std::string& name, const std::string& bytes, double time) {
  const fs::path plain = harmlessName(name);
  const std::string extension = lowerCase(plain.extension().string());
  if (isLocationFile(plain)) return openLocation(scene, bytes, plain);
  if (extension == ".yaml" || extension == ".yml") return openText(scene, bytes, time);
  const bool isSound = std::ranges::count(kSoundExtensions, extension) > 0;
  if (!isSound && !isMovieFile(plain) && extension != ".glsl" && !isPaletteName(extension)) {
    throw InputError(
        fmt::format("{} cannot be opened. Drop a location ({}), a scene, a palette ({}), a shader (.glsl), a "
                    "sound, or a movie that Mandelreel made.",
                    excerpt(name), joined(locationExtensions()), joined(paletteExtensions())));
  }
  Copy copy(scene.scene(), plain, bytes);
  if (isSound) {
    YamlNode root = scene.tree();
    put(root, names(root, "video.audio.file") ? "video.audio.file" : "video.audio", {copy.name()});
    return copy.keptFor(scene.with(std::move(root)), "music");
  }
  if (isMovieFile(plain)) return openScene(scene, readEmbeddedScene(copy.path()));
  if (extension == ".glsl") return copy.keptFor(setValue(scene, "color.shader", copy.name(), time), "shader");
  return copy.keptFor(setValue(scene, "color.palette", copy.name(), time), "palette");
}

Opened openText(const Revision& scene, const std::string& bytes, double time) {
  const std::string whole = decodeText(bytes), text(trim(whole));
  if (const std::string colors = colorListIn(text); !colors.empty())
    return {
        setValue(scene, "color.palette", colors, time), false, {}, {"Those colours are now the palette."}};
  if (const std::string extension = extensionOfText(text); !extension.empty())
    return openFile(scene, "pasted" + extension, text + "\n", time);
  if (text.find(':') == std::string::npos)
    throw InputError("That is not a view, a scene, a location or a palette.");

  const Revision other = scene.withText(whole);
  if (holdsOnlyView(other.tree())) return openView(scene, other);
  YamlNode rest = other.tree();
  remove(rest, "color");
  if (!rest.children.empty()) return openScene(scene, whole);
  YamlNode root = scene.tree();
  removeEverywhere(root, "color");
  for (const YamlNode& child : other.tree().children) putNode(root, plainKey(child.key), child);
  return {scene.with(std::move(root)), false, {}, {"That is now the look."}};
}

}  // namespace mandelreel::explore
