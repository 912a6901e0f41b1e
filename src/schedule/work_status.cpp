#include "schedule/work_status.h"

#include <fmt/core.h>

#include <algorithm>

#include "core/text.h"
#include "schedule/corrections.h"

namespace mandelreel {
namespace {

int64_t overlap(FrameRange range, const std::vector<FrameRange>& others) {
  int64_t count = 0;
  for (const FrameRange other : others) {
    count += std::max<int64_t>(0, std::min(range.end, other.end) - std::max(range.first, other.first));
  }
  return count;
}

std::string shortList(std::vector<std::string> items) {
  constexpr size_t kMost = 20;
  if (items.size() <= kMost) return joined(items);
  const size_t more = items.size() - kMost;
  items.resize(kMost);
  return fmt::format("{} and {} more", joined(items), more);
}

}  // namespace

std::optional<WorkStatus> statusOf(const WorkFolder& work) {
  const std::optional<Manifest> manifest = work.manifest();
  if (!manifest) return std::nullopt;
  const std::vector<FrameRange> undrawn = work.undrawn(manifest->frames);
  const std::vector<FrameRange> unfinished =
      gapsIn(manifest->frames, rangesOf(work.pieces(WorkFolder::Kind::Finished)));
  const auto stretch = [&](FrameRange frames, std::optional<Part> part) {
    return StretchStatus{frames, frames.count() - overlap(frames, undrawn), overlap(frames, unfinished) == 0,
                         work.isClaimed(part)};
  };

  WorkStatus status{
      work.path(), *manifest, work.edition() < kEdition, stretch(manifest->frames, std::nullopt), {}};
  for (const std::vector<FrameRange>& division : work.divisions(manifest->frames)) {
    std::vector<StretchStatus>& parts = status.divisions.emplace_back();
    for (const FrameRange frames : division) {
      parts.push_back(stretch(frames, Part{std::ssize(parts) + 1, std::ssize(division)}));
      status.whole.isRunning |= parts.back().isRunning;
    }
  }
  return status;
}

std::string describeGaps(const WorkFolder& work, FrameRange frames, const std::vector<FrameRange>& gaps) {
  std::vector<std::string> ranges(gaps.size());
  std::ranges::transform(gaps, ranges.begin(), &FrameRange::toString);
  std::string text = fmt::format("frames {} are missing from {}", shortList(ranges), work.path().string());
  for (const std::vector<FrameRange>& division : work.divisions(frames)) {
    std::vector<std::string> parts;
    for (int64_t i = 0; i < std::ssize(division); ++i) {
      if (overlap(division[i], gaps) > 0) parts.push_back(Part{i + 1, std::ssize(division)}.toString());
    }
    text += fmt::format("\nunfinished: part{} {}", parts.size() == 1 ? "" : "s", shortList(parts));
  }
  return text + "\nRender them with --part, or render without it to draw all that is missing and join.";
}

}  // namespace mandelreel
