#pragma once

#include <optional>

#include "core/errors.h"
#include "media/libav.h"

namespace mandelreel {

/// One local file, read through libav. Nothing that it names is opened, so a playlist reaches neither the
/// network nor another file. Every failure is an InputError that names the file.
class InputFile {
 public:
  /// `kind` is for messages: "sound". `where` is the place that named the file.
  InputFile(const std::filesystem::path& path, std::string kind, SourceLocation where = {});

  std::optional<std::string> tag(const char* name) const;

  /// Picks the best stream of this type.
  void startDecoding(AVMediaType type);
  /// Valid until the next call; null at the end. Skips damaged packets, as players do.
  AVFrame* nextFrame();

  /// Seconds from the file's start to the start of the stream, as when the sound of a movie sets in late.
  double lateness() const;

  [[noreturn]] void fail(const std::string& cause) const;
  int check(int code) const;

 private:
  struct Close {
    void operator()(AVFormatContext* format) const;
  };

  std::filesystem::path path_;
  std::string kind_;
  SourceLocation where_;
  libav::Owned<AVIOContext> bytes_;
  std::unique_ptr<AVFormatContext, Close> format_;
  libav::Owned<AVCodecContext> decoder_;
  libav::Owned<AVPacket> packet_ = libav::newPacket();
  libav::Owned<AVFrame> frame_ = libav::newFrame();
  int stream_ = -1;
  bool draining_ = false;
};

}  // namespace mandelreel
