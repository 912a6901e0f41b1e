#pragma once

#include <list>
#include <memory>
#include <mutex>
#include <unordered_map>

#include "core/blob_store.h"

namespace mandelreel::explore {

/// Forgets what was used least recently, once it holds more than `limit` bytes.
class MemoryStore : public BlobStore {
 public:
  /// `behind`, if given, gets all that is saved here, and is asked for what is missing.
  explicit MemoryStore(size_t limit, BlobStore* behind = nullptr) : limit_(limit), behind_(behind) {}

  std::optional<std::string> load(const std::string& key) override;
  void save(const std::string& key, std::string_view bytes) override;

 private:
  struct Item {
    std::string key;
    std::shared_ptr<const std::string> bytes;  ///< shared, so that copying needs no lock
  };
  void drop(std::list<Item>::iterator item);

  size_t limit_, size_ = 0;
  BlobStore* behind_;
  std::mutex mutex_;
  std::list<Item> items_;  ///< the last used first
  std::unordered_map<std::string_view, std::list<Item>::iterator> byKey_;
};

}  // namespace mandelreel::explore
