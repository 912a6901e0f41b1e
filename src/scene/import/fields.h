#pragma once

#include <map>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "scene/dive_writer.h"
#include "scene/tracks.h"

namespace mandelreel {

/// A location file as keys and their text. Keys match in any case. Readers throw an InputError that names the
/// line, and hold each value to the range of the scene parameter that it becomes.
class Fields {
 public:
  struct Loss {
    SourceLocation where;
    std::string what;
  };

  explicit Fields(std::string file) : file_(std::move(file)) {}
  /// A key that comes again with another value is an error when it is read.
  void add(std::string_view key, std::string_view text, int line, int column);

  const std::string& file() const { return file_; }
  bool has(std::string_view key) const;
  bool hasSection(std::string_view section) const;
  /// Empty if the key is missing.
  std::string text(std::string_view key) const;
  double number(std::string_view key, double fallback = 0) const;
  bool flag(std::string_view key) const;
  double as(std::string_view parameter, std::string_view key, double fallback) const;

  /// From its logarithm, which grows by `perDoubling` as the factor doubles.
  double stretchFactor(std::string_view key, double perDoubling) const;

  /// The keys under which a program keeps the things that all of them have.
  struct ViewKeys {
    std::string_view re, im, zoom, iterations;
    bool mayBeMissing = false;
  };
  Dive view(const ViewKeys& keys) const;

  [[noreturn]] void refuse(std::string_view key, const std::string& cause) const;
  /// For a fractal that is not one of ours.
  [[noreturn]] void refuseFormula(std::string_view key, std::string_view what) const;
  /// Refuses words that do not make a step.
  FormulaStep step(std::string_view key, std::string_view words) const;
  /// Notes something that the scene will lack.
  void lose(std::string_view key, std::string what);
  const std::vector<Loss>& losses() const { return losses_; }

 private:
  struct Field {
    std::string text;
    Place place, rival;
  };
  SourceLocation locate(std::string_view key) const;
  Value read(const Parameter& row, std::string_view key) const;

  std::string file_;
  std::map<std::string, Field> fields_;
  std::vector<Loss> losses_;
};

/// The `shader` key of a `color` block, with the text beneath it.
std::string shaderLines(std::string_view glsl);

/// Lines of "Key: value".
Fields splitColonLines(std::string_view text, const std::string& file);
/// Lines of "key = value" under "[section]", as "section.key".
Fields splitIni(std::string_view text, const std::string& file);
/// Nested keys as "table.key" and "array.0.key".
Fields splitToml(std::string_view text, const std::string& file);

}  // namespace mandelreel
