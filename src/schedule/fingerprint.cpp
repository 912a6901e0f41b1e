#include "schedule/fingerprint.h"

#include <fmt/core.h>

#include "schedule/durable_files.h"

namespace mandelreel {
namespace {

/// Raise this with any release that draws the same scene differently, so that no movie mixes the two looks.
constexpr int kPictureRevision = 1;

}  // namespace

std::string fingerprintOf(const Movie& movie, const MovieFormat& format, FrameRange frames) {
  Checksum checksum;
  const auto add = [&](std::string_view text) { checksum.add(fmt::format("{}:", text.size())).add(text); };
  add(fmt::format("revision {} frames {} draft {}", kPictureRevision, frames.toString(), movie.isDraft()));
  add(movie.scene().canonical());
  add(format.identity());
  for (const std::filesystem::path& file : movie.scene().inputFiles()) add(checksumOfFile(file).value_or(""));
  return checksum.toString();
}

}  // namespace mandelreel
