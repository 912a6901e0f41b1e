#include "media/segment.h"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <cstring>

#include "media/encoder.h"
#include "media/segment_file.h"

namespace mandelreel {

int64_t longestSegment(FrameRate fps) { return std::max<int64_t>(1, std::llround(10 * fps.perSecond())); }

struct SegmentEncoder::State {
  libav::Owned<AVCodecContext> encoder;
  Sink sink;
  const Cancel& cancel;
  std::optional<hdr::LightLevels> levels = {};
  std::string parameterSets = {};
  int64_t frames = 0, packets = 0;

  void write(int64_t frame, int flags, std::string_view bytes) const {
    const RecordHead head{static_cast<int32_t>(frame), flags, static_cast<int32_t>(bytes.size())};
    sink({reinterpret_cast<const char*>(&head), sizeof head});
    sink(bytes);
  }

  void encode(const AVFrame* frame) {
    libav::encode(*encoder, frame, [&](AVPacket& packet) {
      cancel.check();
      // Some encoders know their parameter sets only with the first packet.
      size_t size = 0;
      if (const uint8_t* late = LIBAV(av_packet_get_side_data)(&packet, AV_PKT_DATA_NEW_EXTRADATA, &size)) {
        parameterSets.assign(late, late + size);
      }
      if (const uint8_t* alpha =
              LIBAV(av_packet_get_side_data)(&packet, AV_PKT_DATA_MATROSKA_BLOCKADDITIONAL, &size))
        write(RecordHead::kAlphaPacket, 0, {reinterpret_cast<const char*>(alpha), size});
      write(packet.pts, packet.flags,
            {reinterpret_cast<const char*>(packet.data), static_cast<size_t>(packet.size)});
      ++packets;
    });
  }
};

SegmentEncoder::SegmentEncoder(const MovieFormat& format, int threads, Sink sink, const Cancel& cancel)
    : state_(new State{format.encoder().open(threads), std::move(sink), cancel}) {
  const AVCodecContext& encoder = *state_->encoder;
  state_->parameterSets.assign(encoder.extradata, encoder.extradata + encoder.extradata_size);
  if (format.measuresLight()) state_->levels.emplace();
}

SegmentEncoder::~SegmentEncoder() = default;

void SegmentEncoder::add(std::string_view frame) {
  const AVCodecContext& encoder = *state_->encoder;
  if (hdr::LightLevels levels; state_->levels && frame.size() > sizeof levels) {
    std::memcpy(static_cast<void*>(&levels), frame.end() - sizeof levels, sizeof levels);
    frame.remove_suffix(sizeof levels);
    state_->levels->include(levels);
  }
  const auto picture = libav::pictureFromBytes(frame, {encoder.width, encoder.height}, encoder.pix_fmt);
  picture->pts = state_->frames++;
  picture->quality = encoder.global_quality;
  // ProRes takes its tags from the frame.
  picture->color_primaries = encoder.color_primaries;
  picture->color_trc = encoder.color_trc;
  picture->colorspace = encoder.colorspace;
  picture->color_range = encoder.color_range;
  picture->sample_aspect_ratio = encoder.sample_aspect_ratio;
  state_->encode(picture.get());
}

void SegmentEncoder::finish() {
  state_->encode(nullptr);
  if (state_->packets != state_->frames) {
    throw Error(fmt::format("{} made {} packets of {} frames; choose a video.codec that makes one of each",
                            state_->encoder->codec->name, state_->packets, state_->frames));
  }
  if (const auto& levels = state_->levels)
    state_->write(RecordHead::kLightLevels, 0, {reinterpret_cast<const char*>(&*levels), sizeof *levels});
  state_->write(RecordHead::kParameterSets, 0, state_->parameterSets);
}

}  // namespace mandelreel
