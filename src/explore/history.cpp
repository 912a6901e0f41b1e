#include "explore/history.h"

#include <fmt/core.h>

#include <algorithm>

#include "core/text.h"
#include "explore/opening.h"
#include "explore/rewrite.h"
#include "scene/importer.h"

namespace mandelreel::explore {
namespace {

constexpr size_t kKeptParsed = 8, kKeptTextBytes = size_t{256} << 20;
constexpr const char* kNewScene =
    "fractal: mandelbrot\n"
    "bounds: [-2.2, 1, -1.25, 1.25]  # the whole set, in a frame of any shape\n"
    "color:\n"
    "  look: default\n";

SceneFile fileFor(const std::optional<std::filesystem::path>& path) {
  if (!path) return SceneFile::unnamed("scene");
  if (!holdsForeignScene(*path)) return SceneFile(*path);
  return SceneFile::unnamed(withoutLocationEnding(*path).string());
}

}  // namespace

History::History(const std::optional<std::filesystem::path>& path, const std::vector<std::string>& overrides,
                 const WorkContext& context)
    : file_(fileFor(path)) {
  const std::optional<std::string> bytes = file_.readIfChanged();
  const std::string text = bytes                              ? *bytes
                           : path && holdsForeignScene(*path) ? foreignSceneText(*path, status_.notes)
                                                              : kNewScene;
  Scene scene = parseScene(text, file_.path(), overrides);
  if (!overrides.empty()) scene = parseScene(rewriteYaml(decodeText(text), treeOf(scene.text)), file_.path());
  status_.shown = status_.opened = add(Revision(scene, context));
  if (bytes && overrides.empty()) status_.onDisk = status_.shown;
  if (overrides.empty()) file_.acceptRead();
}

int History::add(Revision revision, int parent) {
  const std::lock_guard lock(mutex_);
  const int number = texts_.empty() ? 1 : texts_.rbegin()->first + 1;
  origins_[number] = origins_.contains(parent) ? origins_[parent] : number;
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
    parsed_.emplace_front(number,
                          std::make_shared<Revision>(parsed_.front().second->withText(texts_[number])));
    if (parsed_.size() > kKeptParsed) parsed_.pop_back();
  }
  return parsed_.front().second;
}

std::string History::textOf(int number) {
  const std::lock_guard lock(mutex_);
  return texts_.contains(number) ? texts_[number] : "";
}

void History::show(int number) {
  const std::lock_guard lock(mutex_);
  if (texts_.contains(number)) status_.shown = number;
}

History::Status History::status() {
  const std::lock_guard lock(mutex_);
  try {
    if (const std::optional<std::string> bytes = file_.readIfChanged()) {
      status_.shown = status_.opened = status_.onDisk = add(parsed_.front().second->withText(*bytes), 0);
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

std::optional<std::filesystem::path> History::save(int number, std::optional<int> base) {
  const std::lock_guard lock(mutex_);
  const std::string text = get(number)->scene().text;
  const int onDisk = status().onDisk;
  if (base && onDisk != 0 && *base != onDisk && textOf(onDisk) != text && textOf(onDisk) != textOf(*base))
    throw Conflict(
        fmt::format("{} was changed elsewhere, so nothing was saved.", file_.path().filename().string()));
  if (onDisk != 0 && origins_[number] != origins_[onDisk]) file_.disown();
  std::optional<std::filesystem::path> backup = file_.save(text);
  status_.opened = status_.onDisk = number;
  status_.error.clear();
  return backup;
}

std::filesystem::path History::settle(int mine, Side winner) {
  const std::lock_guard lock(mutex_);
  const std::string text = get(mine)->scene().text;
  if (winner == Side::Theirs) return file_.saveAside("mine", text);
  std::filesystem::path kept = file_.saveAside("theirs", textOf(status().onDisk));
  file_.save(text, status_.error.empty());
  status_.opened = status_.onDisk = mine;
  status_.error.clear();
  return kept;
}

}  // namespace mandelreel::explore
