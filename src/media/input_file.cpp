#include "media/input_file.h"

#include <fmt/core.h>

namespace mandelreel {

void InputFile::Close::operator()(AVFormatContext* format) const { LIBAV(avformat_close_input)(&format); }

InputFile::InputFile(const std::filesystem::path& path, std::string kind, SourceLocation where)
    : path_(path), kind_(std::move(kind)), where_(std::move(where)) {
  std::error_code status;
  if (!std::filesystem::is_regular_file(path, status)) fail(status ? status.message() : "it is not a file");
  libav::takeLog();
  const std::string url = libav::fileUrl(path);
  AVIOContext* bytes = nullptr;
  check(LIBAV(avio_open)(&bytes, url.c_str(), AVIO_FLAG_READ));
  bytes_.reset(bytes);

  // The demuxer is handed the open file, and a list of protocols with none on it.
  AVFormatContext* format = LIBAV(avformat_alloc_context)();
  if (format == nullptr) throw std::bad_alloc();
  format->pb = bytes;
  libav::Options options;
  options.set("protocol_whitelist", "none");
  options.set("pattern_type", "none");
  const int code = LIBAV(avformat_open_input)(&format, url.c_str(), nullptr, options.address());
  if (code < 0) {
    const std::string cause = libav::describe(code);
    fail(cause.find("whitelist") == std::string::npos
             ? cause
             : "it is a playlist or a link, and those are not followed; name the file itself");
  }
  format_.reset(format);
}

std::optional<std::string> InputFile::tag(const char* name) const {
  const AVDictionaryEntry* entry = LIBAV(av_dict_get)(format_->metadata, name, nullptr, 0);
  return entry == nullptr ? std::nullopt : std::optional<std::string>(entry->value);
}

void InputFile::startDecoding(AVMediaType type) {
  check(LIBAV(avformat_find_stream_info)(format_.get(), nullptr));
  const AVCodec* codec = nullptr;
  stream_ = LIBAV(av_find_best_stream)(format_.get(), type, -1, -1, &codec, 0);
  if (stream_ == AVERROR_STREAM_NOT_FOUND) fail("it holds no " + kind_);
  const AVStream& stream = *format_->streams[check(stream_)];
  decoder_ = libav::newCodecContext(codec);
  check(LIBAV(avcodec_parameters_to_context)(decoder_.get(), stream.codecpar));
  decoder_->pkt_timebase = stream.time_base;
  decoder_->max_pixels = int64_t{1} << 26;
  check(LIBAV(avcodec_open2)(decoder_.get(), codec, nullptr));
}

AVFrame* InputFile::nextFrame() {
  for (;;) {
    if (LIBAV(avcodec_receive_frame)(decoder_.get(), frame_.get()) >= 0) return frame_.get();
    if (draining_) return nullptr;
    const int code = LIBAV(av_read_frame)(format_.get(), packet_.get());
    if (code < 0 && code != AVERROR_EOF && code != AVERROR_INVALIDDATA) check(bytes_->error);
    draining_ = code < 0;
    if (draining_ || packet_->stream_index == stream_) {
      LIBAV(avcodec_send_packet)(decoder_.get(), draining_ ? nullptr : packet_.get());
    }
    LIBAV(av_packet_unref)(packet_.get());
  }
}

double InputFile::lateness() const {
  const AVStream& stream = *format_->streams[stream_];
  if (stream.start_time == AV_NOPTS_VALUE || format_->start_time == AV_NOPTS_VALUE) return 0;
  const double start = static_cast<double>(stream.start_time) * av_q2d(stream.time_base);
  return std::max(0.0, start - static_cast<double>(format_->start_time) / AV_TIME_BASE);
}

void InputFile::fail(const std::string& cause) const {
  throw InputError(where_, fmt::format("{}: cannot read the {}: {}", path_.string(), kind_, cause));
}

int InputFile::check(int code) const {
  if (code < 0) fail(libav::describe(code));
  return code;
}

}  // namespace mandelreel
