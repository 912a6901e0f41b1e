#pragma once

#include <filesystem>
#include <optional>
#include <string>

namespace mandelreel::explore {

/// The one file that the explorer writes, and that an editor may change meanwhile.
class SceneFile {
 public:
  /// With no path, it takes a name in the current folder that is free when the file is first saved.
  explicit SceneFile(const std::optional<std::filesystem::path>& path);

  const std::filesystem::path& path() const { return path_; }
  /// The file's bytes, if they are not those last read or written. Throws InputError if it cannot be read.
  std::optional<std::string> readIfChanged();
  /// Says that the bytes last read are the ones being edited, so that saving over them loses nothing.
  void acceptRead() { accepted_ = seen_; }

  /// First copies the file aside if `text` would lose any of it: comments, anchors, or changes that were
  /// never accepted. Returns that copy's path. Throws Error.
  std::optional<std::filesystem::path> save(const std::string& text);

 private:
  std::filesystem::path path_;
  bool nameIsOpen_;
  std::optional<std::string> seen_, accepted_;
};

}  // namespace mandelreel::explore
