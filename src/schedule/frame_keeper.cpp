#include "schedule/frame_keeper.h"

#include <unistd.h>

#include <utility>

#include "schedule/threads.h"

namespace mandelreel {

namespace fs = std::filesystem;

FrameKeeper::FrameKeeper(const WorkFolder& work, const MovieFormat& format, std::vector<FrameRange> segments,
                         const std::vector<Piece>& waiting, Options options)
    : work_(work), format_(format), segments_(std::move(segments)), options_(std::move(options)) {
  for (const Piece& piece : waiting) waiting_[piece.frames.first] = piece.path;
}

std::optional<std::string> FrameKeeper::recall(int64_t frame) const {
  return isWaiting(frame) ? WorkFolder::read(waiting_.at(frame)) : std::nullopt;
}

void FrameKeeper::add(int64_t frame, std::string_view bytes) {
  if (format_.isSequence()) {
    keep(WorkFolder::Kind::Finished, frame, bytes);
    return;
  }
  drawingSeconds_ += sinceLastFrame_.seconds();
  if (!encoder_) openSegment();
  if (isWaiting(frame)) {
    kept_.push_back(waiting_.at(frame));
  } else if (isWorthKeeping(bytes.size())) {
    kept_.push_back(keep(WorkFolder::Kind::Waiting, frame, bytes));
  }
  encoder_->add(bytes);
  if (frame + 1 == segments_[current_].end) closeSegment();
  sinceLastFrame_ = {};
}

void FrameKeeper::openSegment() {
  SealedFile& file = file_.emplace(work_.path());
  encoder_ = std::make_unique<SegmentEncoder>(
      format_, threadCount(), [&file](std::string_view bytes) { file.write(bytes); }, *options_.cancel);
  // A segment that has been slow once keeps all its frames, or repeated crashes would redraw its start for
  // ever.
  const auto next = waiting_.lower_bound(segments_[current_].first);
  if (next != waiting_.end() && next->first < segments_[current_].end)
    drawingSeconds_ += options_.checkpointSeconds;
}

void FrameKeeper::closeSegment() {
  encoder_->finish();
  encoder_.reset();
  if (file_) work_.add(*file_, WorkFolder::Kind::Finished, segments_[current_++], true);
  for (const fs::path& path : kept_) unlink(path.c_str());
  kept_.clear();
  unsynced_.clear();
  drawingSeconds_ = 0;
}

bool FrameKeeper::isWorthKeeping(size_t bytes) {
  if (drawingSeconds_ < options_.checkpointSeconds) return false;
  // Raw frames are large, and must not take the room that the movie needs.
  constexpr uintmax_t kReserve = uintmax_t{256} << 20;
  std::error_code unknown;
  if (fs::space(work_.path(), unknown).available > kReserve + 20 * bytes) return true;
  if (!std::exchange(hasWarned_, true)) {
    options_.warn("the disk is nearly full, so the frames of an unfinished segment are not kept");
  }
  return false;
}

fs::path FrameKeeper::keep(WorkFolder::Kind kind, int64_t frame, std::string_view bytes) {
  constexpr double kSyncSeconds = 5;
  SealedFile file(work_.path());
  file.write(bytes);
  fs::path path = work_.add(file, kind, {frame, frame + 1}, false);
  unsynced_.push_back(path);
  if (sinceSync_.seconds() > kSyncSeconds) sync();
  return path;
}

void FrameKeeper::sync() {
  for (const fs::path& path : unsynced_) syncToDisk(path);
  if (!unsynced_.empty()) syncToDisk(work_.path());
  unsynced_.clear();
  sinceSync_ = {};
}

}  // namespace mandelreel
