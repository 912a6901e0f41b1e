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

fs::path numberedPath(const fs::path& pattern, int64_t frame) {
  const std::string name = pattern.filename().string();
  std::string numbered;
  int numbers = 0;
  for (size_t i = 0; i < name.size(); ++i) {
    const size_t end = name.find_first_not_of("0123456789", i + 1);
    if (name[i] == '%' && end != std::string::npos && end <= i + 3 && name[end] == 'd') {
      numbered += fmt::format("{:0{}}", frame, std::stoi("0" + name.substr(i + 1, end - i - 1)));
      ++numbers;
      i = end;
    } else {
      numbered += name[i];
      if (name.compare(i, 2, "%%") == 0) ++i;
    }
  }
  if (numbers != 1) {
    throw InputError(
        fmt::format("{}: a sequence's file name needs one place for the frame's number, as in "
                    "frames/%05d{}; 'mandelreel still' draws a single picture",
                    pattern.string(), pattern.extension().string()));
  }
  return pattern.parent_path() / numbered;
}

}  // namespace mandelreel
