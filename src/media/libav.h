#pragma once

extern "C" {
#include <libavcodec/avcodec.h>
#include <libavformat/avformat.h>
#include <libavutil/avutil.h>
#include <libavutil/pixdesc.h>
}

#include <filesystem>
#include <functional>
#include <memory>
#include <string>
#include <vector>

#include "core/image.h"

/// A libav function, with its own type. Linking to libav would add more to every start than a still takes to
/// draw, so its libraries are opened on first use.
#define LIBAV(name)                                                                                     \
  ([] {                                                                                                 \
    static const auto function = reinterpret_cast<decltype(&(name))>(mandelreel::libav::symbol(#name)); \
    return function;                                                                                    \
  }())

// What the rest of media/ needs to use libav safely. No other folder includes this.
namespace mandelreel::libav {

/// Throws an Error if the library that has `name` is not installed.
void* symbol(const char* name);

struct Free {
  void operator()(AVCodecContext* context) const;
  void operator()(AVCodecParameters* parameters) const;
  void operator()(AVFrame* frame) const;
  void operator()(AVPacket* packet) const;
  void operator()(AVIOContext* file) const;
};
template <class T>
using Owned = std::unique_ptr<T, Free>;

Owned<AVCodecContext> newCodecContext(const AVCodec* codec);
Owned<AVCodecParameters> parametersOf(const AVCodecContext& encoder);
Owned<AVCodecParameters> copyOf(const AVCodecParameters& parameters);
Owned<AVPacket> newPacket();
Owned<AVFrame> newFrame();
Owned<AVFrame> newPicture(Size size, AVPixelFormat format);
/// A copy of planes that lie one after another, with no padding.
Owned<AVFrame> pictureFromBytes(std::string_view bytes, Size size, AVPixelFormat format);
std::string bytesOfPicture(const AVFrame& picture);
/// Through libswscale. YUV comes out limited, in BT.709 or BT.2020; or in JPEG's own way for JPEG's formats.
Owned<AVFrame> converted(const AVFrame& picture, AVPixelFormat format, bool bt2020 = false);
bool isJpegFormat(AVPixelFormat format);

/// Options by name. libav removes those that it uses.
class Options {
 public:
  Options() = default;
  Options(const Options&) = delete;
  Options& operator=(const Options&) = delete;
  ~Options();

  void set(const std::string& name, const std::string& value);
  std::vector<std::string> names() const;
  AVDictionary** address() { return &entries_; }

 private:
  AVDictionary* entries_ = nullptr;
};

/// The warnings and errors that libav has logged on this thread since the last call.
std::string takeLog();
/// The words for a negative return code, with what libav logged.
std::string describe(int code);
/// Returns `code`, or throws an Error that reads "what: cause" if it is negative.
int check(int code, const std::string& what);
/// Takes the code of a `receive` call: false if there is nothing to have for now.
bool received(int code, const std::string& what);

/// Sends `frame`, or null at the end, and calls `take` with each packet that is ready.
void encode(AVCodecContext& encoder, const AVFrame* frame, const std::function<void(AVPacket&)>& take);

/// A name that libav takes for a local file, whatever colons the path holds.
std::string fileUrl(const std::filesystem::path& path);

}  // namespace mandelreel::libav
