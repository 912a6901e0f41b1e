#include "schedule/fingerprint.h"

#include <fmt/core.h>

#include "schedule/durable_files.h"

namespace mandelreel {

std::string fingerprintOf(const Movie& movie, const MovieFormat& format, FrameRange frames) {
  Checksum checksum;
  const auto add = [&](std::string_view text) { checksum.add(fmt::format("{}:", text.size())).add(text); };
  // The revision stays 1, or released work would be orphaned. A change of the picture raises kEdition.
  add(fmt::format("revision 1 frames {} draft {}", frames.toString(), movie.isDraft()));
  add(movie.scene().canonical());
  add(format.identity());
  for (const std::filesystem::path& file : movie.scene().inputFiles()) add(checksumOfFile(file).value_or(""));
  return checksum.toString();
}

}  // namespace mandelreel
