#include "cli/job_options.h"

#include <fmt/core.h>

#include "cli/interruption.h"
#include "cli/progress_display.h"
#include "cli/shared_options.h"
#include "core/text.h"
#include "schedule/estimate.h"

namespace mandelreel {
namespace {

std::optional<FrameRange> framesOf(const Arguments& arguments, const Movie& movie) {
  if (!arguments.has("--frames")) return std::nullopt;
  const std::string text = arguments.text("--frames");
  const auto ends = split(text, ':');
  const FrameRange all = allFramesOf(movie);
  if (ends.size() == 2) {
    const auto first = ends[0].empty() ? all.first : readInteger(ends[0]);
    const auto end = ends[1].empty() ? all.end : readInteger(ends[1]);
    if (first && end) return FrameRange{*first, *end};
  }
  throw InputError(fmt::format("--frames is '{}'; it takes A:B, for the frames from A up to but without B",
                               excerpt(text)));
}

ProgressDisplay::Style styleOf(const Arguments& arguments) {
  const std::string style = lowerCase(arguments.text("--progress", "auto"));
  if (style == "json") return ProgressDisplay::Style::Json;
  if (style != "auto" && style != "plain") {
    throw InputError(
        fmt::format("--progress is '{}'; {}", excerpt(style), didYouMean(style, {"auto", "plain", "json"})));
  }
  if (arguments.has("--quiet")) return ProgressDisplay::Style::None;
  return style == "auto" ? ProgressDisplay::usualStyle() : ProgressDisplay::Style::Lines;
}

}  // namespace

std::vector<Option> withJobOptions(const std::vector<Option>& own) {
  std::vector<Option> options{
      outputOption(
          "The movie: .mp4, .mov, .mkv, .webm, .gif, or DIR/%05d.png (default: the scene's name, .mp4)",
          Option::Count::Optional),
      {"--frames", "A:B", "Only the frames from A up to but without B; either may be left out"},
      draftOption()};
  options.insert(options.end(), own.begin(), own.end());
  return withSceneOptions(options);
}

Option checkpointOption() {
  return {"--checkpoint", "SECONDS", "How much drawing a crash may lose (default: 20)"};
}

Option restartOption() { return {"--restart", "", "Discard the kept frames of this movie, and start again"}; }

std::vector<Option> progressOptions() {
  return {{"--quiet", "", "Print only warnings and errors", Option::Count::Optional, "-q"},
          {"--progress", "STYLE", "auto, plain (lines), or json (lines on standard output)"}};
}

std::unique_ptr<RenderJob> jobOf(const Arguments& arguments) {
  const Movie movie = movieOf(arguments);
  const std::string usualName =
      movie.scene().path.stem().string() + (movie.isDraft() ? ".draft.mp4" : ".mp4");
  auto job = std::make_unique<RenderJob>(movie, arguments.text("--output", usualName),
                                         framesOf(arguments, movie), arguments.list("--set"),
                                         arguments.has("--restart") ? KeptFrames::Discard : KeptFrames::Use);
  printWarnings(job->warnings());
  return job;
}

void runJob(const Arguments& arguments, const RenderJob& job,
            const std::function<std::string(const JobControl&)>& work) {
  const ProgressDisplay::Style style = styleOf(arguments);
  JobControl control;
  control.checkpointSeconds = arguments.number("--checkpoint", 0, 86400).value_or(control.checkpointSeconds);
  control.isWatched = style != ProgressDisplay::Style::None;
  control.cancel = &cancelOnSignals();
  control.cache = chosenCache();
  const bool restarts = arguments.has("--restart");
  setInterruptionMessage(restarts
                             ? "Interrupted. What is finished is kept; run it without --restart to go on."
                             : "Interrupted. What is finished is kept; run the same command to go on.");

  const Stopwatch clock;
  std::string outcome;
  try {
    ProgressDisplay display(style, [&] { return job.progress().report(); });
    control.warn = [&](const std::string& warning) { display.say("warning: " + warning); };
    control.onStart = [&] {
      const ProgressReport report = job.progress().report();
      if (report.resumed > 0 && report.resumed < report.total && !arguments.has("--quiet")) {
        display.say(fmt::format("Resuming: {} of {} frames are kept.", report.resumed, report.total));
      }
      display.show();
    };
    outcome = work(control);
    display.show();
  } catch (const InputError&) {
    throw;
  } catch (const Interrupted&) {
    throw;
  } catch (const Error& error) {
    if (!job.work().holdsWork()) throw;
    throw Error(fmt::format("{}\nWhat is finished is kept in {}; once that is mended, run {} to go on.",
                            error.what(), job.work().path().parent_path().string(),
                            restarts ? "it without --restart" : "the same command"));
  }
  if (!arguments.has("--quiet")) fmt::print(stderr, "{} in {}.\n", outcome, clockText(clock.seconds()));
}

std::string describeOutput(const RenderJob& job) {
  std::error_code isSequence;
  const uintmax_t bytes = std::filesystem::file_size(job.output(), isSequence);
  return fmt::format("Wrote {}: {} frame{}{}", job.output().string(), job.frames().count(),
                     job.frames().count() == 1 ? "" : "s",
                     isSequence ? "" : ", " + sizeText(static_cast<double>(bytes)) + ",");
}

}  // namespace mandelreel
