#include "media/segment_file.h"

#include <fmt/core.h>

#include <algorithm>
#include <bit>
#include <fstream>

#include "core/errors.h"

namespace mandelreel {
namespace {

namespace fs = std::filesystem;

static_assert(std::endian::native == std::endian::little && sizeof(RecordHead) == 12);

/// Calls `visit` with each head, and the file at that record's bytes, which it may read.
void forEachRecord(const fs::path& path, const std::function<void(const RecordHead&, std::istream&)>& visit) {
  std::ifstream file(path, std::ios::binary);
  RecordHead head;
  for (std::streamoff next = 0; head.frame != RecordHead::kParameterSets;) {
    if (file.seekg(next).read(reinterpret_cast<char*>(&head), sizeof head) && head.size >= 0)
      visit(head, file);
    if (!file || head.size < 0) throw Error(fmt::format("{}: cannot read the segment", path.string()));
    next += static_cast<std::streamoff>(sizeof head) + head.size;
  }
}

}  // namespace

SegmentChain::SegmentChain(std::vector<fs::path> files, const AVCodecParameters& encoder)
    : files_(std::move(files)), parameters_(libav::copyOf(encoder)) {
  std::string firstSets;
  for (const fs::path& path : files_) {
    int64_t count = 0;
    std::string sets;
    forEachRecord(path, [&](const RecordHead& head, std::istream& file) {
      if (head.frame == RecordHead::kParameterSets) {
        sets.resize(head.size);
        file.read(sets.data(), head.size);
      } else if (hdr::LightLevels levels; head.frame == RecordHead::kLightLevels) {
        file.read(reinterpret_cast<char*>(&levels), sizeof levels);
        levels_.include(levels);
      } else if (head.frame >= 0) {
        reorderDelay_ = std::max(reorderDelay_, count++ - head.frame);
      }
    });
    if (starts_.size() == 1) firstSets = sets;
    if (sets != firstSets) {
      throw Error(
          fmt::format("{} and {} come from different versions of the encoder, and cannot be joined; remove "
                      "the segments of one version and render again, or render with --restart",
                      files_.front().string(), path.string()));
    }
    starts_.push_back(starts_.back() + count);
  }

  LIBAV(av_freep)(static_cast<void*>(&parameters_->extradata));
  parameters_->extradata_size = static_cast<int>(firstSets.size());
  if (firstSets.empty()) return;
  parameters_->extradata =
      static_cast<uint8_t*>(LIBAV(av_mallocz)(firstSets.size() + AV_INPUT_BUFFER_PADDING_SIZE));
  if (parameters_->extradata == nullptr) throw std::bad_alloc();
  std::ranges::copy(firstSets, parameters_->extradata);
}

void SegmentChain::forEachPacket(const std::function<void(AVPacket&)>& take) const {
  const auto packet = libav::newPacket();
  int64_t position = 0;
  std::string alpha;
  for (size_t i = 0; i < files_.size(); ++i) {
    forEachRecord(files_[i], [&](const RecordHead& head, std::istream& file) {
      if (head.frame == RecordHead::kAlphaPacket) {
        alpha.resize(head.size);
        file.read(alpha.data(), head.size);
      }
      if (head.frame < 0) return;
      libav::check(LIBAV(av_new_packet)(packet.get(), head.size), "cannot make room for a packet");
      if (!file.read(reinterpret_cast<char*>(packet->data), head.size)) return;
      packet->pts = starts_[i] + head.frame;
      // One delay for the whole movie: a short segment's own would run into its neighbour's times.
      packet->dts = position++ - reorderDelay_;
      packet->duration = 1;
      packet->flags = head.flags;
      if (!alpha.empty()) {
        uint8_t* side =
            LIBAV(av_packet_new_side_data)(packet.get(), AV_PKT_DATA_MATROSKA_BLOCKADDITIONAL, alpha.size());
        if (side == nullptr) throw std::bad_alloc();
        std::ranges::copy(std::exchange(alpha, {}), side);
      }
      take(*packet);
      LIBAV(av_packet_unref)(packet.get());
    });
  }
}

}  // namespace mandelreel
