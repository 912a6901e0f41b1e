#include "schedule/earlier_work.h"

#include <fmt/core.h>

#include <algorithm>

#include "schedule/corrections.h"
#include "schedule/fingerprint.h"

namespace mandelreel {
namespace {

std::optional<MovieFormat> formatIfAllowed(const VideoSettings& video, const std::filesystem::path& output) {
  try {
    return MovieFormat(video, output);
  } catch (const InputError&) {
    return std::nullopt;
  }
}

}  // namespace

std::optional<MovieFormat> firstReleaseFormat(const Movie& movie, const std::filesystem::path& output,
                                              FrameRange frames) {
  // Only the scene's options are treated differently, and opening an encoder takes time.
  if (movie.video().options.empty() || WorkFolder::allOf(output).empty()) return std::nullopt;
  VideoSettings video = movie.video();
  video.asFirstRelease = true;
  std::optional<MovieFormat> then = formatIfAllowed(video, output);
  if (!then || !WorkFolder(output, fingerprintOf(movie, *then, frames)).holdsFrames()) return std::nullopt;
  const std::optional<MovieFormat> now = formatIfAllowed(movie.video(), output);
  if (now && now->identity() == then->identity()) return std::nullopt;
  return then;
}

std::optional<std::string> describeEdition(WorkFolder work, const Movie& movie, const MovieFormat& format) {
  const int edition = work.edition();
  if (edition == kEdition) return std::nullopt;
  std::string text = fmt::format("the frames in {} are from ", work.path().string());
  if (edition > kEdition) {
    text += "a newer Mandelreel, which may draw this movie differently.";
  } else {
    WorkContext context;
    context.store = &work;  // its orbits may have taken hours
    const std::vector<std::string> corrections = correctionsSince(edition, movie, format, context);
    if (corrections.empty()) return std::nullopt;
    text += "an older Mandelreel. Since then:";
    for (const std::string& correction : corrections) text += "\n  - " + correction;
  }
  return text +
         "\nThey are kept, so the movie may change where old frames meet new ones. To discard them and start "
         "again, give 'render' or 'submit' the option --restart";
}

std::string describeUnusedWork(const WorkFolder& other, const Movie& movie, const MovieFormat& format) {
  try {
    // A movie that takes its length from a late sound is longer than the first release made it.
    const std::optional<Manifest> manifest = other.manifest();
    if (manifest && fingerprintOf(movie, format, manifest->frames) == other.path().filename()) {
      return fmt::format(
          "{0} holds work on frames {1} of this movie. It is neither used nor removed; "
          "--frames {1} goes on with it",
          other.path().string(), manifest->frames.toString());
    }
  } catch (const Error&) {
    return fmt::format("{} holds work from a newer Mandelreel. It is neither used nor removed",
                       other.path().string());
  }
  return fmt::format(
      "{} holds work from a different scene or other settings. It is neither used nor removed; "
      "'mandelreel status' tells what it is",
      other.path().string());
}

}  // namespace mandelreel
