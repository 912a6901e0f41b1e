#include <fmt/core.h>

#include <algorithm>

#include "cli/shared_options.h"
#include "core/text.h"
#include "director/pace_report.h"
#include "media/movie_format.h"
#include "schedule/estimate.h"
#include "schedule/progress.h"
#include "schedule/threads.h"

namespace mandelreel {
namespace {

/// Every frame, or `most` of them evenly spread. A still has frame 0.
std::vector<int64_t> sampleFrames(const Timeline& timeline, int64_t most) {
  const int64_t last = std::max<int64_t>(timeline.frameCount() - 1, 0), steps = std::min(last, most);
  std::vector<int64_t> frames{0};
  for (int64_t i = 1; i <= steps; ++i) frames.push_back(last * i / steps);
  return frames;
}

std::string describeLength(const Timeline& timeline) {
  if (timeline.frameCount() == 0) return "a still; a movie needs keyframes or video.duration";
  return fmt::format("{:.6g} s, {} frames at {:.5g} fps", timeline.duration(), timeline.frameCount(),
                     timeline.scene().video.fps.perSecond());
}

std::string describeDepth(const Timeline& timeline) {
  Wide smallest = timeline.radiusAt(timeline.duration()), largest = smallest;
  for (const int64_t frame : sampleFrames(timeline, 100'000)) {
    const Wide radius = timeline.radiusAt(timeline.timeOf(frame));
    smallest = std::min(smallest, radius);
    largest = std::max(largest, radius);
  }
  const auto zoom = [](Wide radius) { return (Wide(2) / radius).toString(4); };
  return smallest == largest ? zoom(largest) : fmt::format("{} to {}", zoom(largest), zoom(smallest));
}

/// A line for each stretch of frames with one number type.
std::vector<std::string> describeNumberTypes(const Timeline& timeline, const Renderer& renderer) {
  const auto typeOf = [&](int64_t frame) { return renderer.numberTypeAt(timeline.timeOf(frame)); };
  std::vector<std::string> lines;
  std::string type = typeOf(0);
  int64_t start = 0, known = 0;  // the stretch's first frame, and the last that is known to be in it
  const auto closeStretch = [&] {
    lines.push_back(
        fmt::format("{} from {:.6g} s (frames {} to {})", type, timeline.timeOf(start), start, known));
  };
  for (const int64_t sample : sampleFrames(timeline, 1000)) {
    while (typeOf(sample) != type) {
      for (int64_t other = sample; other - known > 1;) {
        const int64_t middle = (known + other) / 2;
        (typeOf(middle) == type ? known : other) = middle;
      }
      closeStretch();
      start = ++known;
      type = typeOf(start);
    }
    known = sample;
  }
  if (lines.empty()) return {type};
  closeStretch();
  return lines;
}

std::vector<std::string> describeWays(const Renderer& renderer) {
  std::vector<std::string> lines;
  for (const auto& [first, end, how] : renderer.ways()) {
    if (first < end) lines.push_back(fmt::format("{} to {} {}", first, end - 1, how));
  }
  return lines;
}

/// The first few, one under the other.
std::string column(std::vector<std::string> lines) {
  constexpr size_t kMostLines = 20;
  if (const size_t count = lines.size(); count > kMostLines) {
    lines.resize(kMostLines);
    lines.push_back(fmt::format("and {} more", count - kMostLines));
  }
  return joined(lines, "\n           ");
}

void checkScene(const std::string& path, const Arguments& arguments) {
  const Movie movie = loadMovie(path, arguments.list("--set"), foregroundContext());
  printWarnings(movie.warnings());
  const Timeline& timeline = movie.timeline();
  printWarnings(strobeWarnings(timeline));
  const auto renderer = rendererOf(movie);
  if (timeline.frameCount() > 0) printWarnings(checkVideoSettings(movie.video()).warnings());

  std::string report = path + ": ok\n";
  const auto add = [&](std::string_view label, const std::string& value) {
    report += fmt::format("  {:<8} {}\n", label, value);
  };
  add("length", describeLength(timeline));
  add("picture",
      fmt::format("{}x{}, {} sample{} a pixel", movie.video().size.width, movie.video().size.height,
                  movie.scene().samples, movie.scene().samples == 1 ? "" : "s"));
  if (timeline.at(0).plane) add("zoom", describeDepth(timeline));
  if (const auto pace = describePace(timeline); !pace.empty()) add("pace", column(pace));
  add("numbers", column(describeNumberTypes(timeline, *renderer)));
  if (const std::vector<std::string> ways = describeWays(*renderer); !ways.empty())
    add("frames", column(ways));
  if (arguments.has("--estimate") && timeline.frameCount() > 0) {
    const MovieEstimate estimate = estimateMovie(movie, foregroundContext());
    add("time", fmt::format("roughly {} on {} thread{}", clockText(std::max(1.0, estimate.seconds)),
                            threadCount(), threadCount() == 1 ? "" : "s"));
    add("size", "roughly " + sizeText(estimate.bytes));
  }
  fmt::print("{}", report);
}

void runCheck(const Arguments& arguments) {
  std::vector<std::string> failures;
  for (const std::string& path : arguments.list("SCENE")) {
    try {
      checkScene(path, arguments);
    } catch (const InputError& error) {
      const std::string_view message = error.what();
      const bool namesScene = message.find(path) != std::string_view::npos;
      failures.push_back(namesScene ? error.what() : fmt::format("{}: {}", path, message));
    }
  }
  if (!failures.empty()) throw InputError(joined(failures, "\n"));
}

}  // namespace

Command checkCommand() {
  return {"check",
          "Check scenes without rendering, and tell their length, depth and number types",
          withSceneOptions(
              {{"--estimate", "", "Also sample each movie for its time and size, which takes some seconds"}},
              Option::Count::OneOrMore),
          {{"scenes/*.yaml", "List every mistake in these scenes"},
           {"dive.yaml --estimate --set video.size=4k", "What the movie would cost in 4K"}},
          runCheck};
}

}  // namespace mandelreel
