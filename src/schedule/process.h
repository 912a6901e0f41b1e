#pragma once

#include <string>
#include <string_view>
#include <vector>

namespace mandelreel {

struct ProcessResult {
  bool succeeded = false;
  std::string output, errors;
};

/// Runs a program from the PATH, without a shell, to its end. It does not see the environment variables whose
/// entries, "NAME=value", start with one of `hidden`. Throws an Error if it cannot be started.
ProcessResult runProcess(const std::vector<std::string>& command, std::string_view input = {},
                         const std::vector<std::string_view>& hidden = {});

}  // namespace mandelreel
