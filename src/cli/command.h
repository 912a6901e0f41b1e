#pragma once

#include <cstdint>
#include <map>
#include <optional>
#include <string>
#include <vector>

namespace mandelreel {

struct Option {
  enum class Count { Optional, Required, Repeated, OneOrMore };

  std::string name;   ///< "--time", or capitals for one that goes by position: "SCENE"
  std::string value;  ///< what help calls its value: "T". Empty for a flag, and by position
  std::string help;
  Count count = Count::Optional;
  std::string shortName = {};  ///< "-o"

  bool isPositional() const { return !name.starts_with('-'); }
  bool isFlag() const { return !isPositional() && value.empty(); }
  bool isRequired() const { return count == Count::Required || count == Count::OneOrMore; }
  bool repeats() const { return count == Count::Repeated || count == Count::OneOrMore; }
};

/// What the user typed, by the options' names.
class Arguments {
 public:
  explicit Arguments(std::map<std::string, std::vector<std::string>> values) : values_(std::move(values)) {}

  bool has(const std::string& name) const { return values_.contains(name); }
  std::vector<std::string> list(const std::string& name) const;
  std::string text(const std::string& name, const std::string& fallback = "") const;
  /// Both throw an InputError if the value is not of this kind and within these bounds.
  std::optional<int64_t> integer(const std::string& name, int64_t least, int64_t most) const;
  std::optional<double> number(const std::string& name, double least, double most) const;

 private:
  std::map<std::string, std::vector<std::string>> values_;
};

struct Example {
  std::string arguments;  ///< what follows the command's name
  std::string purpose;
};

/// All that the parser, the help, the manual page and shell completion know about a command.
struct Command {
  std::string name;
  std::string summary;
  std::vector<Option> options;
  std::vector<Example> examples;
  /// Runs on the threads that `--threads` gives, and reports failure by throwing.
  void (*run)(const Arguments&) = nullptr;
};

/// In the order of the help.
std::vector<Command> allCommands();

/// Parses, runs and reports. Returns the exit status.
int runCommandLine(int argc, const char* const* argv);

}  // namespace mandelreel
