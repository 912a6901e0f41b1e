#include "scene/faults.h"

#include <fmt/core.h>

#include <algorithm>
#include <tuple>

#include "core/text.h"

namespace mandelreel {
namespace {

constexpr size_t kMostFaults = 50, kMostWarnings = 20;

/// The part of a long line that is around the column.
std::string shownLine(std::string_view line, int column) {
  constexpr size_t kWidth = 100;
  size_t start = static_cast<size_t>(column) > kWidth ? std::min(line.size(), column - kWidth / 2) : 0;
  while (start > 0 && start < line.size() && (line[start] & 0xc0) == 0x80) --start;
  return (start > 0 ? "..." : "") + excerpt(line.substr(start), kWidth);
}

}  // namespace

std::string_view lineOf(std::string_view text, int number) {
  for (; number > 1; --number) {
    const size_t end = text.find('\n');
    if (end == std::string_view::npos) return {};
    text.remove_prefix(end + 1);
  }
  return text.substr(0, text.find('\n'));
}

int Faults::addSource(std::string name, std::string text) {
  const int source = static_cast<int>(sources_.size());
  sources_.push_back(std::move(name));
  otherTexts_[source] = std::move(text);
  return source;
}

std::string_view Faults::textOf(int source) const {
  const auto other = otherTexts_.find(source);
  if (other != otherTexts_.end()) return other->second;
  return source == 0 ? text_ : "";
}

std::filesystem::path Faults::folderOf(Place place) const {
  return std::filesystem::path(sources_[otherTexts_.contains(place.source) ? place.source : 0]).parent_path();
}

void Faults::add(Place place, const std::string& message) {
  faults_.emplace_back(place, message);
  if (faults_.size() >= kMostFaults) throwIfAny();
}

void Faults::throwIfAny() {
  if (faults_.empty()) return;
  std::stable_sort(faults_.begin(), faults_.end(), [](const Fault& a, const Fault& b) {
    return std::tie(a.place.source, a.place.line, a.place.column) <
           std::tie(b.place.source, b.place.line, b.place.column);
  });
  std::vector<std::string> lines;
  for (const Fault& fault : faults_) {
    const Place& place = fault.place;
    lines.push_back(place.in(sources_).describe(fault.what()));
    const std::string_view line = place.line > 0 ? lineOf(textOf(place.source), place.line) : "";
    if (!trim(line).empty())
      lines.push_back(fmt::format("{:>6} | {}", place.line, shownLine(line, place.column)));
  }
  if (faults_.size() >= kMostFaults) lines.push_back(fmt::format("stopped after {} errors", kMostFaults));
  throw InputError(joined(lines, "\n"));
}

void Faults::warn(Place place, const std::string& message) {
  if (warnings_.size() < kMostWarnings) warnings_.push_back(place.in(sources_).describe(message));
}

}  // namespace mandelreel
