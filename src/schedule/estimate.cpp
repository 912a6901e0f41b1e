#include "schedule/estimate.h"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <ctime>
#include <numeric>

#include "core/simd_choice.h"
#include "media/segment.h"
#include "schedule/render_job.h"
#include "schedule/threads.h"

namespace mandelreel {
namespace {

constexpr int64_t kPlaces = 5;
constexpr int64_t kStretch = 9;  // frames: a key frame and two groups of four
/// Detail gathers along edges, so bytes and the encoder's work grow more slowly than pixels.
constexpr double kBytesGrowth = 0.85, kEncodingGrowth = 0.9;

/// Of all threads, and so much the same on a busy machine as on an idle one.
double processorSeconds() { return static_cast<double>(std::clock()) / CLOCKS_PER_SEC; }

double sumOf(std::span<const float> costs) { return std::accumulate(costs.begin(), costs.end(), 0.0); }

struct Encoding {
  double bytes = 0, seconds = 0;
};

Encoding encodeTrial(const MovieFormat& format, std::span<const std::string> frames, const Cancel& cancel) {
  Encoding result;
  const double start = processorSeconds();
  SegmentEncoder encoder(
      format, 1, [&](std::string_view piece) { result.bytes += static_cast<double>(piece.size()); }, cancel);
  for (const std::string& frame : frames) encoder.add(frame);
  encoder.finish();
  result.seconds = processorSeconds() - start;
  return result;
}

/// The mean for a frame, in a segment of `length` that is like `frames` throughout.
Encoding encodingPerFrame(const MovieFormat& format, std::span<const std::string> frames, double length,
                          const Cancel& cancel) {
  const Encoding key = encodeTrial(format, frames.first(1), cancel);
  if (frames.size() == 1) return key;
  const Encoding all = encodeTrial(format, frames, cancel);
  const auto mean = [&](double Encoding::*amount) {
    const double other = std::max(0.0, all.*amount - key.*amount) / static_cast<double>(frames.size() - 1);
    return other + (key.*amount - other) / length;
  };
  return {mean(&Encoding::bytes), mean(&Encoding::seconds)};
}

/// As large as a few seconds of drawing allow.
Size trialSize(Size size, double secondsPerFrame) {
  constexpr double kBudgetSeconds = 2, kFewestPixels = 128 * 72, kMostPixels = 426 * 240;
  const auto area = static_cast<double>(size.area());
  const double affordable = area * kBudgetSeconds / (secondsPerFrame * kPlaces * kStretch);
  const double scale = std::sqrt(std::clamp(affordable, kFewestPixels, kMostPixels) / area);
  return scale < 1 ? evenSize(size, scale) : size;
}

struct Trial {
  Encoding perFrame;
  double slowness = 1;  ///< of this machine's drawing, against the renderer's estimate
};

/// Draws and encodes short stretches that are spread over the movie.
Trial runTrial(Renderer& renderer, const MovieFormat& format, const WorkContext& context) {
  const std::vector<float> costs = renderer.estimate().seconds;
  const int64_t frames = std::ssize(costs);
  const int64_t stretch = std::min(kStretch, frames), places = std::min(kPlaces, frames / stretch);
  const auto length = static_cast<double>(std::min(frames, longestSegment(format.video().fps)));
  Trial trial;
  double expected = 0, measured = 0;
  for (int64_t place = 0; place < places; ++place) {
    context.status(fmt::format("sampling the movie: {} of {}", place + 1, places));
    const int64_t first = (frames - stretch) * (2 * place + 1) / (2 * places);
    // The first frame is not timed: it makes the first tiles, which a render does only once.
    std::vector<std::string> packed{format.pack(renderer.frame(first))};
    const double start = processorSeconds();
    while (std::ssize(packed) < stretch)
      packed.push_back(format.pack(renderer.frame(first + std::ssize(packed))));
    measured += processorSeconds() - start;
    expected += sumOf(std::span(costs).subspan(first + 1, stretch - 1));

    const Encoding encoding = encodingPerFrame(format, packed, length, *context.cancel);
    trial.perFrame.bytes += encoding.bytes / places;
    trial.perFrame.seconds += encoding.seconds / places;
  }
  if (expected > 0) trial.slowness = measured / expected;
  return trial;
}

}  // namespace

MovieEstimate estimateMovie(const Movie& movie, const WorkContext& context) {
  const int64_t frames = allFramesOf(movie).count();
  RenderOptions options;
  options.context = context;
  options.orbits = makeOrbitCache();
  const double start = processorSeconds();
  const double drawing = sumOf(movie.makeRenderer(options)->estimate().seconds);
  const double preparation = processorSeconds() - start;  // a render, too, needs the reference orbits

  VideoSettings video = movie.video();
  options.size = video.size = trialSize(video.size, drawing / frames);
  // Samples that an earlier trial left in the cache would make this machine seem fast.
  options.context.cache = nullptr;
  Trial trial;
  // Many threads would mostly wait on such small pictures, and their waiting would be timed.
  runOnThreads(std::min(threadCount(), 4),
               [&] { trial = runTrial(*movie.makeRenderer(options), checkVideoSettings(video), context); });

  constexpr double kSoundBytesPerSecond = 32000;
  const double scale =
      static_cast<double>(movie.video().size.area()) / static_cast<double>(video.size.area());
  const double encoding = frames * trial.perFrame.seconds * std::pow(scale, kEncodingGrowth);
  return {(preparation + drawing * trial.slowness + encoding) / threadCount(),
          frames * trial.perFrame.bytes * std::pow(scale, kBytesGrowth) +
              (video.audio ? kSoundBytesPerSecond * video.fps.timeOf(frames) : 0)};
}

std::vector<float> portableFrameCosts(const Movie& movie, const WorkContext& context) {
  // Near the set, a probe's count hangs on the last bit. The renderer is a new one, so that what it learns
  // here reaches no picture.
  const PortableSimd portable;
  RenderOptions options;
  options.context = context;
  return movie.makeRenderer(options)->estimate().seconds;
}

std::string sizeText(double bytes) {
  const char* unit = "kB";
  double amount = bytes / 1000;
  for (const char* larger : {"MB", "GB", "TB"}) {
    if (amount < 999.5) break;
    amount /= 1000;
    unit = larger;
  }
  return fmt::format("{:.{}f} {}", amount, amount < 9.95 ? 1 : 0, unit);
}

}  // namespace mandelreel
