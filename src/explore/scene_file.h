#pragma once

#include <filesystem>
#include <optional>
#include <string>
#include <string_view>

namespace mandelreel::explore {

/// The scene's file, which an editor may change meanwhile.
class SceneFile {
 public:
  explicit SceneFile(std::filesystem::path path) : path_(std::move(path)) {}
  /// It takes the first name "STEM.yaml", "STEM-2.yaml" and so on that is free when the file is first saved.
  static SceneFile unnamed(const std::string& stem);

  const std::filesystem::path& path() const { return path_; }
  /// The file's bytes, if they are not those last read or written. Throws InputError if it cannot be read.
  std::optional<std::string> readIfChanged();
  /// Says that the bytes last read are the ones being edited, so that saving over them loses nothing.
  void acceptRead() { accepted_ = seen_; }
  /// Says that the next text does not grow out of the file's.
  void disown() { accepted_.reset(); }

  /// Keeps the file's line ends. First copies the file aside if `text` would lose any of it: comments,
  /// anchors, or changes that were never accepted. Returns that copy's path. Throws Error.
  std::optional<std::filesystem::path> save(const std::string& text, bool isKeptElsewhere = false);
  /// Writes "STEM.LABEL.yaml" beside it, or the next free name. Throws Error.
  std::filesystem::path saveAside(std::string_view label, const std::string& text) const;

 private:
  std::filesystem::path path_;
  std::optional<std::string> openStem_;
  std::optional<std::string> seen_, accepted_;
};

}  // namespace mandelreel::explore
