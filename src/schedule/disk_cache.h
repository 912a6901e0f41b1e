#pragma once

#include <filesystem>
#include <mutex>
#include <optional>

#include "core/blob_store.h"

namespace mandelreel {

/// A folder of results that were slow to make, which any number of processes may share. A file appears whole
/// or not at all, and carries a checksum. Whatever goes wrong with it costs only time: loading and saving
/// never throw.
class DiskCache : public BlobStore {
 public:
  static constexpr uint64_t kUsualLimit = 4'000'000'000;

  explicit DiskCache(std::filesystem::path folder) : folder_(std::move(folder)) {}
  /// $XDG_CACHE_HOME/mandelreel; nothing for a user without a home.
  static std::optional<std::filesystem::path> usualFolder();

  std::optional<std::string> load(const std::string& key) override;
  void save(const std::string& key, std::string_view bytes) override;

  struct Contents {
    uint64_t files = 0, bytes = 0;
  };
  const std::filesystem::path& folder() const { return folder_; }
  Contents contents() const;
  uint64_t limit() const;
  /// The limit is kept in the folder, and holds for everyone who uses it. Throws Error.
  void setLimit(uint64_t bytes);
  /// Removes the cache's own files and no others. Throws Error.
  void clear() const;

 private:
  /// Drops the files that were used least recently, and returns how much may then be written before looking
  /// again.
  uint64_t makeRoom(uint64_t wanted, std::filesystem::file_time_type spareFrom) const;

  std::filesystem::path folder_;
  std::filesystem::file_time_type opened_ = std::filesystem::file_time_type::clock::now();
  std::mutex mutex_;
  uint64_t allowance_ = 0;
  std::chrono::steady_clock::time_point nextLook_;
};

}  // namespace mandelreel
