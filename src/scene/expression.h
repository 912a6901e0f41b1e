#pragma once

#include <memory>
#include <string>
#include <vector>

namespace mandelreel {

/// What a formula may refer to.
struct Moment {
  double time = 0, duration = 0;
  double loudness = 0, bass = 0, mid = 0, treble = 0, beat = 0;
};

/// A formula such as "cos(0.1 * t)". Safe on any thread.
class Expression {
 public:
  /// `text` is what follows the '='. Throws an InputError that says what is wrong, but not where.
  explicit Expression(const std::string& text);
  ~Expression();

  /// In lower case, without spaces.
  const std::string& text() const { return text_; }
  bool usesAudio() const { return usesAudio_; }
  /// May be infinite or NaN.
  double operator()(const Moment& moment) const;

  static std::vector<std::string> functionNames();

 private:
  struct Machine;
  std::unique_ptr<Machine> machine_;
  std::string text_;
  bool usesAudio_ = false;
};

}  // namespace mandelreel
