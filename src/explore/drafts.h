#pragma once

#include <filesystem>
#include <optional>
#include <string>
#include <vector>

#include "explore/scene_tree.h"

namespace mandelreel::explore {

/// What one tab had not saved.
struct Draft {
  std::string tab;
  std::string text;
  std::string baseText;  ///< the file's, when the tab last agreed with it
  double time = 0;
  Values changes;       ///< a view that is not a key
  std::string typing;   ///< YAML with a fault in it
  int64_t written = 0;  ///< seconds since 1970
};

/// Keeps drafts in a folder, where they outlive the program.
class Drafts {
 public:
  /// With no folder, nothing is kept.
  explicit Drafts(std::optional<std::filesystem::path> folder = std::nullopt) : folder_(std::move(folder)) {}
  /// In $XDG_STATE_HOME/mandelreel; nothing for a user without a home.
  static std::optional<std::filesystem::path> usualFolder();

  /// Throws Error.
  void keep(const std::filesystem::path& scene, const Draft& draft) const;
  void discard(const std::filesystem::path& scene, const std::string& tab) const;
  /// The newest first. Damaged ones are passed over.
  std::vector<Draft> of(const std::filesystem::path& scene) const;

 private:
  std::optional<std::filesystem::path> folder_;
};

}  // namespace mandelreel::explore
