#include "schedule/estimate.h"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <numeric>

#include "media/segment.h"
#include "schedule/render_job.h"
#include "schedule/threads.h"

namespace mandelreel {
namespace {

constexpr int64_t kPlaces = 6;
constexpr int64_t kStretch = 13;  // frames: a key frame and three groups of four
constexpr double kSamplePixels = 320 * 180;
/// Detail gathers along edges, so bytes grow more slowly than pixels.
constexpr double kGrowth = 0.85;

double encodedBytes(const MovieFormat& format, std::span<const std::string> frames, const Cancel& cancel) {
  double bytes = 0;
  SegmentEncoder encoder(
      format, threadCount(), [&](std::string_view piece) { bytes += static_cast<double>(piece.size()); },
      cancel);
  for (const std::string& frame : frames) encoder.add(frame);
  encoder.finish();
  return bytes;
}

/// The mean size of a frame in a segment that is like `stretch` throughout.
double bytesPerFrame(const MovieFormat& format, Renderer& renderer, FrameRange stretch, double segmentLength,
                     const Cancel& cancel) {
  std::vector<std::string> frames;
  for (int64_t frame = stretch.first; frame < stretch.end; ++frame) {
    frames.push_back(format.pack(renderer.frame(frame)));
  }
  const double key = encodedBytes(format, std::span(frames).first(1), cancel);
  if (frames.size() == 1) return key;
  const double other = std::max(0.0, encodedBytes(format, frames, cancel) - key) / (stretch.count() - 1.0);
  return other + (key - other) / segmentLength;
}

}  // namespace

MovieEstimate estimateMovie(const Movie& movie, const WorkContext& context) {
  const int64_t frames = allFramesOf(movie).count();
  const VideoSettings& video = movie.video();
  const MovieFormat format = checkVideoSettings(video);
  RenderOptions options;
  options.context = context;
  options.orbits = makeOrbitCache();
  const std::vector<float> costs = movie.makeRenderer(options)->estimate().seconds;
  const double coreSeconds = std::accumulate(costs.begin(), costs.end(), format.secondsPerFrame() * frames);

  VideoSettings small = video;
  const auto area = static_cast<double>(video.size.area());
  small.size = evenSize(video.size, std::min(1.0, std::sqrt(kSamplePixels / area)));
  options.size = small.size;
  const MovieFormat smallFormat = checkVideoSettings(small);
  const auto renderer = movie.makeRenderer(options);
  const int64_t stretch = std::min(kStretch, frames), places = std::min(kPlaces, frames / stretch);
  const auto segmentLength = static_cast<double>(std::min(frames, longestSegment(video.fps)));
  double perFrame = 0;
  for (int64_t place = 0; place < places; ++place) {
    context.status(fmt::format("sampling the movie: {} of {}", place + 1, places));
    const int64_t first = (frames - stretch) * (2 * place + 1) / (2 * places);
    perFrame +=
        bytesPerFrame(smallFormat, *renderer, {first, first + stretch}, segmentLength, *context.cancel) /
        places;
  }

  constexpr double kSoundBytesPerSecond = 32000;
  const double pictures =
      perFrame * frames * std::pow(area / static_cast<double>(small.size.area()), kGrowth);
  return {coreSeconds / threadCount(),
          pictures + (video.audio ? kSoundBytesPerSecond * video.fps.timeOf(frames) : 0)};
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
