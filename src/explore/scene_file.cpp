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
  const std::string old = decodeText(bytes);
  // Their signs also stand in strings, but there a rewrite keeps them.
  const auto signsOf = [](const std::string& yaml) {
    return std::ranges::count_if(yaml, [](char c) { return c == '#' || c == '&' || c == '*'; });
  };
  return !text.starts_with(headingOf(old)) ||
         signsOf(old) != signsOf(headingOf(old) + writeYaml(treeOf(old)));
}

}  // namespace

SceneFile::SceneFile(const std::optional<fs::path>& path)
    : path_(path ? *path : freeName("scene", ".yaml")), nameIsOpen_(!path) {}

std::optional<std::string> SceneFile::readIfChanged() {
  // Some editors remove the file for a moment as they save.
  if (nameIsOpen_ || !fs::exists(path_)) return std::nullopt;
  if (!fs::is_regular_file(path_)) throw InputError({path_.string()}, "the explorer needs an ordinary file");
  std::string bytes = readFile(path_, limits::kFileBytes);
  if (bytes == seen_) return std::nullopt;
  seen_ = std::move(bytes);
  return seen_;
}

std::optional<fs::path> SceneFile::save(const std::string& text) {
  if (nameIsOpen_) path_ = freeName("scene", ".yaml");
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
    if (!bytes.empty() && (bytes != accepted_ || losesNotes(bytes, text))) {
      backup = freeName(path_.string(), ".bak");
      write(*backup, bytes);
    }
    write(target, text);
    seen_ = text;
  } else {
    seen_ = bytes;
  }
  nameIsOpen_ = false;
  accepted_ = seen_;
  return backup;
}

}  // namespace mandelreel::explore
