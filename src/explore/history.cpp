#include "explore/history.h"

#include <algorithm>

namespace mandelreel::explore {
namespace {

constexpr size_t kKeptParsed = 4, kKeptTextBytes = size_t{256} << 20;
constexpr const char* kNewScene = "fractal: mandelbrot\ncenter: [-0.6, 0]\nzoom: 1.5\n";

}  // namespace

History::History(const std::optional<std::filesystem::path>& path, const std::vector<std::string>& overrides)
    : file_(path) {
  const std::optional<std::string> bytes = file_.readIfChanged();
  status_.shown = add(Revision(parseScene(bytes.value_or(kNewScene), file_.path(), overrides)));
  if (bytes && overrides.empty()) status_.onDisk = status_.shown;
  if (overrides.empty()) file_.acceptRead();
}

int History::add(Revision revision) {
  const std::lock_guard lock(mutex_);
  const int number = texts_.empty() ? 1 : texts_.rbegin()->first + 1;
  textBytes_ += (texts_[number] = revision.scene().text).size();
  for (; textBytes_ > kKeptTextBytes; texts_.erase(texts_.begin()))
    textBytes_ -= texts_.begin()->second.size();
  parsed_.emplace_front(number, std::make_shared<Revision>(std::move(revision)));
  if (parsed_.size() > kKeptParsed) parsed_.pop_back();
  return number;
}

std::shared_ptr<const Revision> History::get(int number) {
  const std::lock_guard lock(mutex_);
  const auto kept = std::ranges::find_if(parsed_, [&](const auto& entry) { return entry.first == number; });
  if (kept != parsed_.end()) {
    parsed_.splice(parsed_.begin(), parsed_, kept);
  } else {
    if (!texts_.contains(number)) throw InputError("that state of the scene is not kept");
    const Revision* latest = parsed_.front().second.get();
    parsed_.emplace_front(number,
                          std::make_shared<Revision>(parseScene(texts_[number], file_.path()), latest));
    if (parsed_.size() > kKeptParsed) parsed_.pop_back();
  }
  return parsed_.front().second;
}

void History::show(int number) {
  const std::lock_guard lock(mutex_);
  if (texts_.contains(number)) status_.shown = number;
}

History::Status History::status() {
  const std::lock_guard lock(mutex_);
  try {
    if (const std::optional<std::string> bytes = file_.readIfChanged()) {
      status_.shown = status_.onDisk = add(Revision(parseScene(*bytes, file_.path())));
      ++status_.readings;
      status_.error.clear();
      file_.acceptRead();
    }
  } catch (const std::exception& error) {
    status_.error = error.what();
  }
  status_.path = file_.path();
  return status_;
}

std::optional<std::filesystem::path> History::save(int number) {
  const std::lock_guard lock(mutex_);
  std::optional<std::filesystem::path> backup = file_.save(get(number)->scene().text);
  status_.onDisk = number;
  status_.error.clear();
  return backup;
}

bool History::hasUnsavedChanges() {
  const std::lock_guard lock(mutex_);
  return status_.shown != std::max(status_.onDisk, 1);
}

}  // namespace mandelreel::explore
