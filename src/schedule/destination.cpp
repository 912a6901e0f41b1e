#include "schedule/destination.h"

#include <fmt/core.h>
#include <unistd.h>

namespace mandelreel {

namespace fs = std::filesystem;

void prepareDestination(const fs::path& output, const Scene& scene) {
  std::error_code status;
  std::vector<fs::path> inputs = scene.inputFiles();
  inputs.push_back(scene.path);
  for (const fs::path& input : inputs) {
    if (fs::equivalent(output, input, status)) {
      throw InputError(
          fmt::format("{}: the scene reads this file; name another output with -o", output.string()));
    }
  }

  const auto failure = [&](const std::string& cause) {
    return Error(fmt::format("{}: cannot write the file: {}", output.string(), cause));
  };
  if (fs::is_directory(output, status)) throw failure("it is a folder");
  const fs::path folder = output.has_parent_path() ? output.parent_path() : ".";
  fs::create_directories(folder, status);
  if (status) throw failure(status.message());
  if (access(folder.c_str(), W_OK | X_OK) != 0) throw failure(std::generic_category().message(errno));
}

}  // namespace mandelreel
