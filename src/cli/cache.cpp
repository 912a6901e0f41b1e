#include <fmt/format.h>

#include "cli/command.h"
#include "cli/shared_options.h"
#include "core/errors.h"
#include "core/text.h"
#include "scene/spellings.h"
#include "schedule/estimate.h"

namespace mandelreel {

namespace {

uint64_t readByteCount(std::string_view typed) {
  std::string_view text = withoutUnit(typed, "b");
  double unit = 1;
  for (const auto& [letter, bytes] : {std::pair{"k", 1e3}, {"m", 1e6}, {"g", 1e9}, {"t", 1e12}}) {
    if (unit > 1 || withoutUnit(text, letter) == text) continue;
    text = withoutUnit(text, letter);
    unit = bytes;
  }
  const std::optional<double> number = readNumber(text);
  if (!number || *number < 0 || *number * unit > 1e18)
    throw InputError(fmt::format("--limit is '{}'; it takes a size, such as 500M or 20G", excerpt(typed)));
  return static_cast<uint64_t>(*number * unit);
}

void runCache(const Arguments& arguments) {
  DiskCache* cache = chosenCache();
  if (cache == nullptr) throw InputError("there is no cache to show; name its folder with --cache");
  if (arguments.has("--limit")) cache->setLimit(readByteCount(arguments.text("--limit")));
  if (arguments.has("--clear")) cache->clear();
  const auto [files, bytes] = cache->contents();
  fmt::print("folder  {}\nholds   {} in {} file{}\nlimit   {}\n", cache->folder().string(),
             sizeText(static_cast<double>(bytes)), files, files == 1 ? "" : "s",
             sizeText(static_cast<double>(cache->limit())));
}

}  // namespace

Command cacheCommand() {
  return {"cache",
          "Show, clear or limit the cache of orbits, surveys and slow samples",
          {{"--clear", "", "Remove all that it holds"},
           {"--limit", "SIZE", "From now on, keep at most this much, such as 20G"},
           cacheOption()},
          {{"--limit 20G", "Room for the samples of a long, hard dive"}, {"--clear", "Free its space"}},
          runCache};
}

}  // namespace mandelreel
