#include "media/muxer.h"

extern "C" {
#include <libavutil/mastering_display_metadata.h>
#include <libavutil/spherical.h>
#include <libavutil/stereo3d.h>
}

#include <cstring>

namespace mandelreel {
namespace {

template <class T>
void attach(AVStream& stream, AVPacketSideDataType type, const T& value) {
#if LIBAVCODEC_VERSION_INT >= AV_VERSION_INT(60, 30, 100)
  const AVPacketSideData* entry = LIBAV(av_packet_side_data_new)(
      &stream.codecpar->coded_side_data, &stream.codecpar->nb_coded_side_data, type, sizeof value, 0);
  uint8_t* data = entry == nullptr ? nullptr : entry->data;
#else
  uint8_t* data = LIBAV(av_stream_new_side_data)(&stream, type, sizeof value);
#endif
  if (data == nullptr) throw std::bad_alloc();
  std::memcpy(data, &value, sizeof value);
}

void describeLight(AVStream& stream, const hdr::LightLevels& levels) {
  const auto ratio = [](double value, int units) {
    return AVRational{static_cast<int>(std::lround(value * units)), units};
  };
  AVMasteringDisplayMetadata display{};
  for (int axis = 0; axis < 2; ++axis) {
    for (int i = 0; i < 3; ++i)
      display.display_primaries[i][axis] = ratio(hdr::kMasteringPrimaries[i][axis], 50000);
    display.white_point[axis] = ratio(hdr::kMasteringPrimaries[3][axis], 50000);
  }
  display.min_luminance = ratio(hdr::kMasteringBlack, 10000);
  display.max_luminance = ratio(hdr::kMasteringPeak, 10000);
  display.has_primaries = display.has_luminance = 1;
  attach(stream, AV_PKT_DATA_MASTERING_DISPLAY_METADATA, display);
  attach(stream, AV_PKT_DATA_CONTENT_LIGHT_LEVEL,
         AVContentLightMetadata{static_cast<unsigned>(std::lround(levels.peak)),
                                static_cast<unsigned>(std::lround(levels.average))});
}

void describeProjection(AVStream& stream, const VideoSettings& video) {
  if (video.projection == Projection::Equirect) {
    AVSphericalMapping sphere{};
    sphere.projection = AV_SPHERICAL_EQUIRECTANGULAR;
    attach(stream, AV_PKT_DATA_SPHERICAL, sphere);
  }
  if (video.stereo != Stereo::None) {
    AVStereo3D eyes{};
    eyes.type = video.stereo == Stereo::TopBottom ? AV_STEREO3D_TOPBOTTOM : AV_STEREO3D_SIDEBYSIDE;
    attach(stream, AV_PKT_DATA_STEREO3D, eyes);
  }
}

}  // namespace

void Muxer::Free::operator()(AVFormatContext* format) const { LIBAV(avformat_free_context)(format); }

Muxer::Muxer(const Container& container, const std::filesystem::path& path)
    : container_(container), failure_(path.string() + ": cannot write the file") {
  const std::string url = libav::fileUrl(path);
  AVFormatContext* format = nullptr;
  check(LIBAV(avformat_alloc_output_context2)(&format, nullptr, container.muxer, url.c_str()));
  format_.reset(format);
  check(LIBAV(avio_open)(&format->pb, url.c_str(), AVIO_FLAG_WRITE));
  file_.reset(format->pb);
  format->strict_std_compliance = FF_COMPLIANCE_UNOFFICIAL;  // or MP4 leaves out the 360° and stereo boxes
  format->max_interleave_delta = 0;
}

int Muxer::addStream(const AVCodecParameters& parameters, AVRational timeBase) {
  AVStream* stream = LIBAV(avformat_new_stream)(format_.get(), nullptr);
  if (stream == nullptr) throw std::bad_alloc();
  check(LIBAV(avcodec_parameters_copy)(stream->codecpar, &parameters));
  stream->time_base = timeBase;  // a wish: the muxer may choose another
  stream->disposition = AV_DISPOSITION_DEFAULT;
  timeBases_.push_back(timeBase);
  return stream->index;
}

int Muxer::addVideo(const AVCodecParameters& parameters, const VideoSettings& video,
                    const hdr::LightLevels& levels) {
  const AVRational rate{video.fps.numerator, video.fps.denominator};
  const int index = addStream(parameters, av_inv_q(rate));  // first, as it moves the array of streams
  AVStream& stream = *format_->streams[index];
  stream.avg_frame_rate = rate;
  stream.sample_aspect_ratio = parameters.sample_aspect_ratio;
  if (container_.isBoxed() && parameters.codec_id == AV_CODEC_ID_HEVC) {
    stream.codecpar->codec_tag = MKTAG('h', 'v', 'c', '1');  // Apple's players take no other
  }
  if (video.hdr == Hdr::Pq) describeLight(stream, levels);
  if (container_.holdsProjection) describeProjection(stream, video);
  return stream.index;
}

void Muxer::setTag(const char* name, const std::string& value) {
  check(LIBAV(av_dict_set)(&format_->metadata, name, value.c_str(), 0));
}

void Muxer::start() { check(LIBAV(avformat_write_header)(format_.get(), options_.address())); }

void Muxer::write(int stream, AVPacket& packet) {
  packet.stream_index = stream;
  LIBAV(av_packet_rescale_ts)(&packet, timeBases_[stream], format_->streams[stream]->time_base);
  check(LIBAV(av_interleaved_write_frame)(format_.get(), &packet));
}

void Muxer::finish() {
  check(LIBAV(av_write_trailer)(format_.get()));
  LIBAV(avio_flush)(file_.get());
  check(file_->error);
  format_->pb = nullptr;
  check(LIBAV(avio_close)(file_.release()));
}

}  // namespace mandelreel
