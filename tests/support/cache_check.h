#pragma once

#include <stdexcept>

#include "core/files.h"
#include "schedule/disk_cache.h"
#include "support/scratch_folder.h"

namespace mandelreel::test {

/// Spoils every file of a cache with `damage`: in place of it, after it, and over its middle. The cache must
/// then give what was saved or nothing, and never throw. Returns whether it noticed each time.
inline bool checkDamagedCache(std::string_view damage, const ScratchFolder& folder) {
  const std::string saved(100, 'x');
  bool noticed = true;
  for (const auto& [from, length] :
       {std::pair<size_t, size_t>{0, 1000}, {116, 0}, {damage.size() % 116, damage.size()}}) {
    for (const auto& file : std::filesystem::directory_iterator(folder.path())) std::filesystem::remove(file);
    DiskCache cache(folder.path());
    cache.setLimit(1 << 20);
    cache.save("key", saved);
    for (const auto& file : std::filesystem::directory_iterator(folder.path())) {
      std::string bytes = readFile(file, 1 << 20);
      folder.write(file.path().filename().string(),
                   bytes.replace(std::min(from, bytes.size()), length, damage));
    }
    DiskCache damaged(folder.path());
    const std::optional<std::string> loaded = damaged.load("key");
    if (loaded.value_or(saved) != saved) throw std::logic_error("the cache gives what was saved, or nothing");
    damaged.save("other", saved);
    noticed = noticed && !loaded;
  }
  return noticed;
}

}  // namespace mandelreel::test
