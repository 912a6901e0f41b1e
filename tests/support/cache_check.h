#pragma once

#include <stdexcept>

#include "core/files.h"
#include "map"
#include "schedule/disk_cache.h"
#include "support/scratch_folder.h"

namespace mandelreel::test {

/// Spoils every file of a cache with `damage`: in place of it, after it, and over its middle. The cache must
/// then give what was saved or nothing, and never throw. Returns whether it noticed each time.
inline bool checkDamagedCache(std::string_view damage, const ScratchFolder& folder) {
  const std::string saved(100, 'x');
  // Made once, since setting the limit waits for the disk.
  static const std::map<std::string, std::string> sound = [&] {
    const ScratchFolder first;
    DiskCache cache(first.path());
    cache.setLimit(1 << 20);
    cache.save("key", saved);
    if (cache.load("key") != saved) throw std::logic_error("a sound cache gives what was saved");
    std::map<std::string, std::string> files;
    for (const auto& file : std::filesystem::directory_iterator(first.path()))
      files[file.path().filename()] = readFile(file, 1 << 20);
    return files;
  }();
  bool noticed = true;
  for (const auto& [from, length] :
       {std::pair<size_t, size_t>{0, 1000}, {116, 0}, {damage.size() % 116, damage.size()}}) {
    for (const auto& file : std::filesystem::directory_iterator(folder.path())) std::filesystem::remove(file);
    for (auto [name, bytes] : sound)
      folder.write(name, bytes.replace(std::min(from, bytes.size()), length, damage));
    DiskCache damaged(folder.path());
    const std::optional<std::string> loaded = damaged.load("key");
    if (loaded.value_or(saved) != saved) throw std::logic_error("the cache gives what was saved, or nothing");
    damaged.save("other", saved);
    noticed = noticed && !loaded;
  }
  return noticed;
}

}  // namespace mandelreel::test
