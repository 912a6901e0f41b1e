#include <fmt/core.h>

#include "cli/job_options.h"
#include "core/text.h"

namespace mandelreel {
namespace {

std::optional<Part> partOf(const Arguments& arguments) {
  if (!arguments.has("--part")) return std::nullopt;
  const std::string text = arguments.text("--part");
  const auto numbers = split(text, '/');
  const Part part{readInteger(numbers.front()).value_or(0), readInteger(numbers.back()).value_or(0)};
  if (numbers.size() == 2 && part.number >= 1 && part.number <= part.count) return part;
  throw InputError(
      fmt::format("--part is '{}'; it takes K/N with K from 1 to N, such as 2/8", excerpt(text)));
}

void runRender(const Arguments& arguments) {
  const std::optional<Part> part = partOf(arguments);
  if (part && arguments.has("--restart")) {
    throw InputError(
        "with --restart, each part would discard the others' frames; delete the work folder once, or "
        "use 'submit --restart'");
  }
  const auto job = jobOf(arguments);
  runJob(arguments, *job, [&](const JobControl& control) {
    if (!part) {
      job->render(control);
      return describeOutput(*job);
    }
    const FrameRange frames = job->renderPart(*part, control);
    return fmt::format("Finished part {} of {}, frames {},", part->toString(), job->output().string(),
                       frames.toString());
  });
}

}  // namespace

Command renderCommand() {
  std::vector<Option> options = progressOptions();
  options.push_back({"--part", "K/N", "Render only part K of N, into OUT.work, for 'join' to put together"});
  options.push_back(checkpointOption());
  options.push_back(restartOption());
  return {"render",
          "Render a scene to a movie; run it again to resume",
          withJobOptions(options),
          {{"dive.yaml", "The movie, as dive.mp4"},
           {"dive.yaml --draft", "A small, quick preview, as dive.draft.mp4"},
           {"dive.yaml --set video.size=4k --set video.codec=hevc -o dive-4k.mp4", "In 4K, as HEVC"},
           {"dive.yaml --frames 300:360 -o frames/%05d.png", "Sixty frames as pictures"}},
          runRender};
}

}  // namespace mandelreel
