#include "director/pace_report.h"

#include <fmt/core.h>

#include <algorithm>

#include "core/text.h"
#include "scene/tracks.h"

namespace mandelreel {
namespace {

/// Octaves a frame. The picture's edge then moves a seventh of its way to the middle, which is about the
/// distance between like shapes: the eye pairs the wrong ones.
constexpr double kStrobingSpeed = 0.2;

/// The longest stretches that are slower than the even pace, in order of time.
std::string describeLingering(const Timeline& timeline, double start, double end, double evenSpeed) {
  constexpr int kLooks = 4096;
  constexpr size_t kNamed = 5;
  const double step = (end - start) / kLooks;
  std::vector<std::pair<double, double>> stretches;
  bool wasSlow = false;
  for (int i = 0; i < kLooks; ++i) {
    const double time = start + i * step;
    const bool isSlow =
        std::abs((timeline.radiusAt(time + step) / timeline.radiusAt(time)).log2()) < 0.9 * evenSpeed * step;
    if (isSlow && !wasSlow) stretches.emplace_back(time, time);
    if (isSlow) stretches.back().second = time + step;
    wasSlow = isSlow;
  }
  std::erase_if(stretches, [](const auto& stretch) { return stretch.second - stretch.first < 1; });
  std::ranges::stable_sort(stretches, {}, [](const auto& stretch) { return stretch.first - stretch.second; });
  stretches.resize(std::min(stretches.size(), kNamed));
  std::ranges::sort(stretches);
  std::vector<std::string> words;
  words.reserve(stretches.size());
  for (const auto& [from, to] : stretches) words.push_back(fmt::format("{:.0f} to {:.0f} s", from, to));
  return joined(words);
}

}  // namespace

std::vector<std::string> describePace(const Timeline& timeline) {
  std::vector<std::string> lines;
  for (const auto& [leg, warp] : timeline.guidance().paces) {
    const std::vector<Key>& keys = (*timeline.scene().tracks)["zoom"].keys;
    const double start = keys[leg].arrival.time, end = keys[leg + 1].arrival.time;
    const double even =
        std::abs((keys[leg + 1].value.radius / keys[leg].value.radius).log2()) / (end - start);
    double slowTime = 0, slowDepth = 0;
    for (const double speed : warp.speeds()) {
      const double share = speed < 1 ? 100 / static_cast<double>(warp.speeds().size()) : 0;
      slowTime += share;
      slowDepth += share * speed;
    }
    const auto [slowest, fastest] = std::ranges::minmax(warp.speeds());
    lines.push_back(fmt::format("auto from {:.6g} to {:.6g} s, at {:.2g} to {:.2g} doublings a second", start,
                                end, slowest * even, fastest * even));
    if (fastest < 1.2 * slowest) continue;
    lines.push_back(
        fmt::format("shapes get {:.0f}% of the time for {:.0f}% of the depth", slowTime, slowDepth));
    if (const std::string when = describeLingering(timeline, start, end, even); !when.empty())
      lines.push_back("it lingers longest from " + when);
  }
  return lines;
}

std::vector<std::string> strobeWarnings(const Timeline& timeline) {
  constexpr int64_t kMostLooks = 100'000, kFewestFrames = 4;  // fewer make a cut
  if (!timeline.scene().has("zoom")) return {};
  const int64_t stride = timeline.frameCount() / kMostLooks + 1;
  int64_t first = -1, last = -1, run = 0;
  double fastest = 0;
  for (int64_t frame = 0; frame + 1 < timeline.frameCount(); frame += stride) {
    const double speed = std::abs(
        (timeline.radiusAt(timeline.timeOf(frame + 1)) / timeline.radiusAt(timeline.timeOf(frame))).log2());
    run = speed > kStrobingSpeed * 1.03 ? run + 1 : 0;
    if (run < kFewestFrames) continue;
    if (first < 0) first = frame - (run - 1) * stride;
    last = frame + 1;
    fastest = std::max(fastest, speed);
  }
  if (first < 0) return {};
  return {SourceLocation{timeline.scene().path.string()}.describe(
      fmt::format("between {:.4g} and {:.4g} s the zoom reaches {:.2g} doublings a frame, and above {} it "
                  "will strobe; give it "
                  "more time, or raise video.fps",
                  timeline.timeOf(first), timeline.timeOf(last), fastest, kStrobingSpeed))};
}

}  // namespace mandelreel
