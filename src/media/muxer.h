#pragma once

#include "media/container.h"
#include "media/hdr.h"
#include "media/libav.h"
#include "media/video_settings.h"

namespace mandelreel {

/// Writes packets into a movie file. Every failure is an Error that names the file.
class Muxer {
 public:
  Muxer(const Container& container, const std::filesystem::path& path);

  // Before `start`. The first two return the stream's number.
  int addVideo(const AVCodecParameters& parameters, const VideoSettings& video,
               const hdr::LightLevels& levels = {});
  int addStream(const AVCodecParameters& parameters, AVRational timeBase);
  void setTag(const char* name, const std::string& value);
  void setOption(const std::string& name, const std::string& value) { options_.set(name, value); }

  void start();
  /// The packet's times are in the base that its stream was added with. Leaves the packet empty.
  void write(int stream, AVPacket& packet);
  void finish();

 private:
  struct Free {
    void operator()(AVFormatContext* format) const;
  };

  void check(int code) const { libav::check(code, failure_); }

  const Container& container_;
  std::string failure_;
  libav::Options options_;
  libav::Owned<AVIOContext> file_;
  std::unique_ptr<AVFormatContext, Free> format_;
  std::vector<AVRational> timeBases_;
};

}  // namespace mandelreel
