#include "cli/scene_output.h"

#include <fmt/core.h>

#include "core/files.h"
#include "scene/limits.h"

namespace mandelreel {

void saveScene(const std::filesystem::path& path, std::string_view text) {
  std::error_code ignored;
  const std::string old =
      std::filesystem::is_regular_file(path, ignored) ? readFile(path, limits::kFileBytes) : "";
  if (!old.empty() && old != text) {
    const std::filesystem::path backup = freeName(path.string(), ".bak");
    writeFileAtomically(backup, old);
    fmt::print(stderr, "Kept the earlier {} as {}\n", path.string(), backup.string());
  }
  writeFileAtomically(path, text);
  fmt::print(stderr, "Wrote {0}. See it with: mandelreel render {0} --draft\n", path.string());
}

}  // namespace mandelreel
