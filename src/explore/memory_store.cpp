#include "explore/memory_store.h"

namespace mandelreel::explore {

std::optional<std::string> MemoryStore::load(const std::string& key) {
  std::shared_ptr<const std::string> bytes;
  {
    const std::lock_guard lock(mutex_);
    if (const auto found = byKey_.find(key); found != byKey_.end()) {
      items_.splice(items_.begin(), items_, found->second);
      bytes = items_.front().bytes;
    }
  }
  if (bytes) return *bytes;
  return behind_ == nullptr ? std::nullopt : behind_->load(key);
}

void MemoryStore::save(const std::string& key, std::string_view bytes) {
  if (behind_ != nullptr) behind_->save(key, bytes);
  Item item{key, std::make_shared<const std::string>(bytes)};
  const std::lock_guard lock(mutex_);
  if (const auto old = byKey_.find(key); old != byKey_.end()) drop(old->second);
  size_ += key.size() + bytes.size();
  items_.push_front(std::move(item));
  byKey_[items_.front().key] = items_.begin();
  while (size_ > limit_) drop(std::prev(items_.end()));
}

void MemoryStore::drop(std::list<Item>::iterator item) {
  size_ -= item->key.size() + item->bytes->size();
  byKey_.erase(item->key);
  items_.erase(item);
}

}  // namespace mandelreel::explore
