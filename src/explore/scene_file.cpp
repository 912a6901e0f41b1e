#include "explore/scene_file.h"

#include <fmt/core.h>

#include <algorithm>

#include "core/files.h"
#include "core/text.h"
#include "explore/scene_tree.h"
#include "scene/limits.h"

namespace mandelreel::explore {
namespace {

namespace fs = std::filesystem;

/// Whether `text` in place of the valid scene `bytes` loses comments or anchors.
bool losesNotes(const std::string& bytes, const std::string& text) {
  // Their signs also stand in strings, where writing the tree out keeps them.
  const auto notesOf = [](const std::string& yaml) {
    const auto isSign = [](char c) { return c == '#' || c == '&' || c == '*'; };
    return std::ranges::count_if(yaml, isSign) - std::ranges::count_if(writeYaml(treeOf(yaml)), isSign);
  };
  return notesOf(text) < notesOf(decodeText(bytes));
}

/// With the line ends and the UTF-8 mark of `model`.
std::string encodedLike(std::string_view model, const std::string& text) {
  constexpr std::string_view kMark = "\xef\xbb\xbf";
  const bool endsInReturns = model.find("\r\n") != std::string_view::npos;
  std::string bytes(model.starts_with(kMark) ? kMark : "");
  for (const char c : text) bytes.append(c == '\n' && endsInReturns ? 1 : 0, '\r') += c;
  return bytes;
}

}  // namespace

SceneFile SceneFile::unnamed(const std::string& stem) {
  SceneFile file(freeName(stem, ".yaml"));
  file.openStem_ = stem;
  return file;
}

fs::path SceneFile::saveAside(std::string_view label, const std::string& text) const {
  fs::path path =
      freeName(fmt::format("{}.{}", fs::path(path_).replace_extension().string(), label), ".yaml");
  writeFileAtomically(path, text);
  return path;
}

std::optional<std::string> SceneFile::readIfChanged() {
  // Some editors remove the file for a moment as they save.
  if (openStem_ || !fs::exists(path_)) return std::nullopt;
  if (!fs::is_regular_file(path_)) throw InputError({path_.string()}, "the explorer needs an ordinary file");
  std::string bytes = readFile(path_, limits::kFileBytes);
  if (bytes == seen_) return std::nullopt;
  seen_ = std::move(bytes);
  return seen_;
}

std::optional<fs::path> SceneFile::save(const std::string& text, bool isKeptElsewhere) {
  if (openStem_) path_ = freeName(*openStem_, ".yaml");
  const fs::path target = fs::weakly_canonical(path_);  // a link stays a link
  const fs::file_status old = fs::status(target);
  const auto write = [&](const fs::path& path, const std::string& bytes) {
    writeFileAtomically(path, bytes);
    std::error_code ignored;
    if (fs::exists(old)) fs::permissions(path, old.permissions(), ignored);
  };

  std::optional<fs::path> backup;
  const std::string bytes = fs::exists(old) ? readFile(target, limits::kFileBytes) : "";
  if (!fs::exists(old) || decodeText(bytes) != text) {
    if (!bytes.empty() && (bytes != accepted_ || (!isKeptElsewhere && losesNotes(bytes, text)))) {
      backup = freeName(path_.string(), ".bak");
      write(*backup, bytes);
    }
    const std::string encoded = encodedLike(bytes, text);
    write(target, encoded);
    seen_ = encoded;
  } else {
    seen_ = bytes;
  }
  openStem_.reset();
  accepted_ = seen_;
  return backup;
}

}  // namespace mandelreel::explore
