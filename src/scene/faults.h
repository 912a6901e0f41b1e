#pragma once

#include <string>
#include <string_view>
#include <vector>

#include "core/errors.h"

namespace mandelreel {

/// A compact SourceLocation. Source 0 is the file, and source n the nth override.
struct Place {
  int source = 0, line = 0, column = 0;

  SourceLocation in(const std::vector<std::string>& sources) const {
    return source == 0 ? SourceLocation{sources[0], line, column} : SourceLocation{sources[source]};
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
  std::vector<Fault> faults_;
  std::vector<std::string> warnings_;
};

/// Line `number` of `text`, counting from 1; empty past the end.
std::string_view lineOf(std::string_view text, int number);

}  // namespace mandelreel
