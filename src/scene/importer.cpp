#include "scene/importer.h"

#include <fmt/core.h>

#include <algorithm>

#include "core/files.h"
#include "core/text.h"
#include "scene/import/formats.h"
#include "scene/limits.h"

namespace mandelreel {
namespace {

struct Format {
  std::string_view extension;
  std::string_view program;
  Fields (*split)(std::string_view text, const std::string& file);
  Dive (*read)(Fields& fields);
  std::string (*readColors)(Fields& fields, double bailout) = nullptr;
  /// Tells the programs that share an extension apart; null takes any file.
  bool (*claims)(const Fields& fields) = nullptr;
};

constexpr Format kFormats[] = {
    {".kfr", "Kalles Fraktaler", splitColonLines, readKallesFraktaler, readKallesColors},
    {".kfp", "Kalles Fraktaler", splitColonLines, readKallesFraktaler, readKallesColors},
    {".toml", "Fraktaler 3", splitToml, readFraktaler3, readFraktaler3Colors, isFraktaler3},
    {".toml", "rust-fractal", splitToml, readRustFractal},
    {".ini", "DeepDrill", splitIni, readDeepDrill},
};

std::string titleOf(const std::filesystem::path& path) {
  return decodeText(withoutLocationEnding(path).filename().string());
}

Import importWith(std::string_view bytes, const std::filesystem::path& path,
                  Dive (*read)(const Format&, Fields&)) {
  const std::string text = decodeText(bytes), extension = lowerCase(path.extension().string());
  for (const Format& format : kFormats) {
    if (format.extension != extension) continue;
    Fields fields = format.split(text, path.string());
    if (format.claims != nullptr && !format.claims(fields)) continue;
    Import result{read(format, fields), {}};
    result.dive.title = titleOf(path);
    result.dive.notes = {fmt::format("A dive to {}, a location from {}.",
                                     decodeText(path.filename().string()), format.program)};
    for (const auto& [where, what] : fields.losses()) {
      result.warnings.push_back(where.describe("not carried over: " + what));
      result.dive.notes.push_back(fmt::format("Not carried over: {}.", what));
    }
    return result;
  }
  throw InputError({path.string()}, "a location file's name ends in one of: " + joined(locationExtensions()));
}

}  // namespace

std::vector<std::string> locationExtensions() {
  std::vector<std::string> extensions;
  for (const Format& format : kFormats) {
    if (extensions.empty() || extensions.back() != format.extension)
      extensions.emplace_back(format.extension);
  }
  return extensions;
}

std::filesystem::path withoutLocationEnding(std::filesystem::path path) {
  path.replace_extension();
  return lowerCase(path.extension().string()) == ".f3" ? path.replace_extension() : path;
}

bool isLocationFile(const std::filesystem::path& path) {
  return std::ranges::find(kFormats, lowerCase(path.extension().string()), &Format::extension) !=
         std::end(kFormats);
}

Import parseLocation(std::string_view bytes, const std::filesystem::path& path) {
  return importWith(bytes, path, [](const Format& format, Fields& fields) { return format.read(fields); });
}

Import parseLocationColors(std::string_view bytes, const std::filesystem::path& path) {
  return importWith(bytes, path, [](const Format& format, Fields& fields) {
    Dive dive;
    if (format.readColors != nullptr) dive.colors = format.readColors(fields, dive.formula.bailout);
    return dive;
  });
}

Import loadLocation(const std::filesystem::path& path) {
  return parseLocation(readFile(path, limits::kLocationBytes), path);
}

}  // namespace mandelreel
