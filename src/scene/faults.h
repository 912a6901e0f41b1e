#pragma once

#include <filesystem>
#include <map>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "core/errors.h"

namespace mandelreel {

/// How the name of a source that is an override starts.
constexpr std::string_view kOverridePrefix = "--set ";

/// A compact SourceLocation. Source 0 is the file. The overrides follow, and then the looks.
struct Place {
  int source = 0, line = 0, column = 0;

  SourceLocation in(const std::vector<std::string>& sources) const {
    const std::string& name = sources[source];
    return source > 0 && name.starts_with(kOverridePrefix) ? SourceLocation{name}
                                                           : SourceLocation{name, line, column};
  }
};

/// One thing wrong with a scene.
class Fault : public InputError {
 public:
  Fault(Place where, const std::string& message) : InputError(message), place(where) {}
  Place place;
};

/// Gathers a scene's faults, so that they are reported together.
class Faults {
 public:
  /// `text` is that of source 0, and must outlive this.
  Faults(std::vector<std::string> sources, std::string_view text)
      : sources_(std::move(sources)), text_(text) {}

  const std::vector<std::string>& sources() const { return sources_; }
  std::string_view text() const { return text_; }
  /// Another file that is read as part of the scene. Returns its number.
  int addSource(std::string name, std::string text);
  /// Empty for an override.
  std::string_view textOf(int source) const;
  /// What a path that stands there is relative to.
  std::filesystem::path folderOf(Place place) const;
  bool any() const { return !faults_.empty(); }
  /// Throws once there are too many to read.
  void add(Place place, const std::string& message);
  /// Runs `step`, and keeps a Fault that it throws, with `subject` before the message.
  template <class Step>
  bool attempt(std::string_view subject, Step&& step) {
    try {
      step();
      return true;
    } catch (const Fault& fault) {
      add(fault.place, subject.empty() ? fault.what() : std::string(subject) + ": " + fault.what());
      return false;
    }
  }
  /// One InputError with every fault and its line, in the order of the file.
  void throwIfAny();

  /// Keeps the first few.
  void warn(Place place, const std::string& message);
  const std::vector<std::string>& warnings() const { return warnings_; }

 private:
  std::vector<std::string> sources_;
  std::string_view text_;
  std::map<int, std::string> otherTexts_;
  std::vector<Fault> faults_;
  std::vector<std::string> warnings_;
};

/// Line `number` of `text`, counting from 1; empty past the end.
std::string_view lineOf(std::string_view text, int number);

}  // namespace mandelreel
