#include <fmt/core.h>

#include "cli/command.h"
#include "core/errors.h"
#include "schedule/slurm.h"
#include "schedule/work_status.h"

namespace mandelreel {
namespace {

std::string describe(const StretchStatus& stretch) {
  const char* state = stretch.isRunning ? "running" : stretch.isFinished ? "finished" : "not running";
  return fmt::format("{} of {} frames ({}%), {}", stretch.kept, stretch.frames.count(),
                     100 * stretch.kept / std::max<int64_t>(stretch.frames.count(), 1), state);
}

void print(const WorkStatus& status) {
  std::vector<std::string> words{status.manifest.scene};
  for (const std::string& change : status.manifest.overrides) words.insert(words.end(), {"--set", change});
  if (status.manifest.draft) words.emplace_back("--draft");
  fmt::print("{}\n  scene:  {}\n  frames: {}\n  kept:   {}\n", status.folder.string(), shellLine(words),
             status.whole.frames.toString(), describe(status.whole));
  for (const std::vector<StretchStatus>& parts : status.divisions) {
    for (size_t i = 0; i < parts.size(); ++i) {
      fmt::print("  part {}/{}: {}\n", i + 1, parts.size(), describe(parts[i]));
    }
  }
  if (status.isOfOlderEdition)
    fmt::print("  An older Mandelreel began it; 'mandelreel render' tells whether that shows.\n");
  if (status.whole.isFinished && !status.whole.isRunning)
    fmt::print("  It is ready for 'mandelreel join'.\n");
}

void runStatus(const Arguments& arguments) {
  std::filesystem::path output = arguments.text("OUT");
  if (!output.has_filename()) output = output.parent_path();
  if (output.extension() == ".work") output.replace_extension();

  bool found = false;
  for (const WorkFolder& work : WorkFolder::allOf(output)) {
    const std::optional<WorkStatus> status = statusOf(work);
    if (status) print(*status);
    found |= status.has_value();
  }
  if (found) return;
  if (!std::filesystem::exists(output)) {
    throw InputError(fmt::format("there is no {0}, and no unfinished work in {0}.work", output.string()));
  }
  fmt::print("{} is finished; there is no work left.\n", output.string());
}

}  // namespace

Command statusCommand() {
  return {"status",
          "Show how far an unfinished render has come",
          {{"OUT", "", "The movie that is being rendered", Option::Count::Required}},
          {{"dive.mp4", "The frames that are kept, part by part"}},
          runStatus};
}

}  // namespace mandelreel
