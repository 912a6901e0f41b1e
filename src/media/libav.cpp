#include "media/libav.h"

extern "C" {
#include <libavfilter/version.h>
#include <libavutil/imgutils.h>
#include <libswresample/version.h>
#include <libswscale/swscale.h>
}
#include <dlfcn.h>
#include <fmt/core.h>

#include <array>
#include <cstring>
#include <limits>
#include <mutex>
#include <utility>

#include "core/errors.h"
#include "core/text.h"

namespace mandelreel::libav {
namespace {

// Each comes after those that it needs, so that no more are opened than the work calls for.
constexpr std::array kLibraries{
    "libavutil.so." AV_STRINGIFY(LIBAVUTIL_VERSION_MAJOR),
    "libswscale.so." AV_STRINGIFY(LIBSWSCALE_VERSION_MAJOR),
    "libswresample.so." AV_STRINGIFY(LIBSWRESAMPLE_VERSION_MAJOR),
    "libavcodec.so." AV_STRINGIFY(LIBAVCODEC_VERSION_MAJOR),
    "libavformat.so." AV_STRINGIFY(LIBAVFORMAT_VERSION_MAJOR),
    "libavfilter.so." AV_STRINGIFY(LIBAVFILTER_VERSION_MAJOR),
};

thread_local std::string logged;

void remember(void* /*source*/, int level, const char* format, va_list arguments) {
  constexpr size_t kMostKept = 1000;
  if (level > AV_LOG_WARNING || logged.size() > kMostKept) return;
  std::array<char, 300> line{};
  std::vsnprintf(line.data(), line.size(), format, arguments);
  logged += line.data();
}

void* openLibrary(size_t index) {
  void* library = dlopen(kLibraries[index], RTLD_LAZY | RTLD_LOCAL);
  if (library == nullptr) {
    throw Error(fmt::format("movies and sound need FFmpeg's libraries, and one is missing: {}", dlerror()));
  }
  if (index == 0) {
    reinterpret_cast<decltype(&av_log_set_callback)>(dlsym(library, "av_log_set_callback"))(remember);
    setenv("SVT_LOG", "1", 0);  // SVT-AV1 prints by itself, and has no other switch
  }
  return library;
}

template <class T>
Owned<T> own(T* object) {
  if (object == nullptr) throw std::bad_alloc();
  return Owned<T>(object);
}

/// SVT-AV1 hangs as it closes, unless it has been given a frame and then the end of the stream.
void endStream(AVCodecContext& encoder) {
  try {
    const auto blank = newPicture({encoder.width, encoder.height}, encoder.pix_fmt);
    std::memset(blank->buf[0]->data, 0, blank->buf[0]->size);
    blank->pts = std::numeric_limits<int32_t>::max();
    encode(encoder, blank.get(), [](AVPacket&) {});
    encode(encoder, nullptr, [](AVPacket&) {});
  } catch (const std::exception&) {
    takeLog();  // the stream has ended already
  }
}

}  // namespace

void* symbol(const char* name) {
  static std::mutex mutex;
  static std::array<void*, kLibraries.size()> libraries{};
  const std::lock_guard lock(mutex);
  for (size_t i = 0; i < libraries.size(); ++i) {
    if (libraries[i] == nullptr) libraries[i] = openLibrary(i);
    if (void* found = dlsym(libraries[i], name)) return found;
  }
  throw Error(fmt::format("the installed FFmpeg libraries have no {}", name));
}

void Free::operator()(AVCodecContext* context) const {
  if (LIBAV(avcodec_is_open)(context) != 0 && std::string_view(context->codec->name) == "libsvtav1") {
    endStream(*context);
  }
  LIBAV(avcodec_free_context)(&context);
}
void Free::operator()(AVCodecParameters* parameters) const { LIBAV(avcodec_parameters_free)(&parameters); }
void Free::operator()(AVFrame* frame) const { LIBAV(av_frame_free)(&frame); }
void Free::operator()(AVPacket* packet) const { LIBAV(av_packet_free)(&packet); }
void Free::operator()(AVIOContext* file) const { LIBAV(avio_close)(file); }

Owned<AVCodecContext> newCodecContext(const AVCodec* codec) {
  return own(LIBAV(avcodec_alloc_context3)(codec));
}
Owned<AVCodecParameters> parametersOf(const AVCodecContext& encoder) {
  auto parameters = own(LIBAV(avcodec_parameters_alloc)());
  check(LIBAV(avcodec_parameters_from_context)(parameters.get(), &encoder), "cannot describe the stream");
  return parameters;
}
Owned<AVCodecParameters> copyOf(const AVCodecParameters& parameters) {
  auto copy = own(LIBAV(avcodec_parameters_alloc)());
  check(LIBAV(avcodec_parameters_copy)(copy.get(), &parameters), "cannot describe the stream");
  return copy;
}
Owned<AVPacket> newPacket() { return own(LIBAV(av_packet_alloc)()); }
Owned<AVFrame> newFrame() { return own(LIBAV(av_frame_alloc)()); }

Owned<AVFrame> newPicture(Size size, AVPixelFormat format) {
  auto picture = newFrame();
  picture->width = size.width;
  picture->height = size.height;
  picture->format = format;
  check(LIBAV(av_frame_get_buffer)(picture.get(), 0), "cannot make room for a picture");
  return picture;
}

Owned<AVFrame> pictureFromBytes(std::string_view bytes, Size size, AVPixelFormat format) {
  std::array<uint8_t*, 4> planes{};
  std::array<int, 4> strides{};
  const int needed = LIBAV(av_image_fill_arrays)(planes.data(), strides.data(),
                                                 reinterpret_cast<const uint8_t*>(bytes.data()), format,
                                                 size.width, size.height, 1);
  if (std::cmp_not_equal(needed, bytes.size())) throw Error("a frame does not have the movie's size");
  auto picture = newPicture(size, format);
  std::array<const uint8_t*, 4> source{planes[0], planes[1], planes[2], planes[3]};
  LIBAV(av_image_copy)
  (picture->data, picture->linesize, source.data(), strides.data(), format, size.width, size.height);
  return picture;
}

std::string bytesOfPicture(const AVFrame& picture) {
  const auto format = static_cast<AVPixelFormat>(picture.format);
  const std::string what = "cannot copy a picture";
  const int size = check(LIBAV(av_image_get_buffer_size)(format, picture.width, picture.height, 1), what);
  std::string bytes(static_cast<size_t>(size), '\0');
  check(LIBAV(av_image_copy_to_buffer)(reinterpret_cast<uint8_t*>(bytes.data()), size, picture.data,
                                       picture.linesize, format, picture.width, picture.height, 1),
        what);
  return bytes;
}

bool isJpegFormat(AVPixelFormat format) {
  return std::string_view(LIBAV(av_get_pix_fmt_name)(format)).starts_with("yuvj");
}

Owned<AVFrame> converted(const AVFrame& picture, AVPixelFormat format, bool bt2020) {
  const auto from = static_cast<AVPixelFormat>(picture.format);
  const int flags = SWS_BICUBIC | SWS_ACCURATE_RND | SWS_FULL_CHR_H_INT | SWS_FULL_CHR_H_INP;
  const std::unique_ptr<SwsContext, void (*)(SwsContext*)> scaler(
      LIBAV(sws_getContext)(picture.width, picture.height, from, picture.width, picture.height, format, flags,
                            nullptr, nullptr, nullptr),
      LIBAV(sws_freeContext));
  if (!scaler) {
    throw Error(fmt::format("cannot convert pixels from {} to {}", LIBAV(av_get_pix_fmt_name)(from),
                            LIBAV(av_get_pix_fmt_name)(format)));
  }
  // Left alone, libswscale takes all YUV for BT.601.
  const auto matrix = [](bool bt709) {
    return LIBAV(sws_getCoefficients)(bt709 ? SWS_CS_ITU709 : SWS_CS_ITU601);
  };
  const bool fullSource = picture.color_range == AVCOL_RANGE_JPEG || isJpegFormat(from) ||
                          LIBAV(av_pix_fmt_desc_get)(from)->nb_components < 3;
  constexpr int kUnit = 1 << 16;
  LIBAV(sws_setColorspaceDetails)
  (scaler.get(), matrix(picture.colorspace == AVCOL_SPC_BT709), fullSource ? 1 : 0,
   bt2020 ? LIBAV(sws_getCoefficients)(SWS_CS_BT2020) : matrix(!isJpegFormat(format)),
   isJpegFormat(format) ? 1 : 0, 0, kUnit, kUnit);

  auto result = newPicture({picture.width, picture.height}, format);
  check(LIBAV(sws_scale)(scaler.get(), picture.data, picture.linesize, 0, picture.height, result->data,
                         result->linesize),
        "cannot convert pixels");
  return result;
}

Options::~Options() { LIBAV(av_dict_free)(&entries_); }

void Options::set(const std::string& name, const std::string& value) {
  check(LIBAV(av_dict_set)(&entries_, name.c_str(), value.c_str(), 0), "cannot set " + name);
}

std::vector<std::string> Options::names() const {
  std::vector<std::string> names;
  const AVDictionaryEntry* entry = nullptr;
  while ((entry = LIBAV(av_dict_get)(entries_, "", entry, AV_DICT_IGNORE_SUFFIX)) != nullptr) {
    names.emplace_back(entry->key);
  }
  return names;
}

std::string takeLog() {
  const std::string log = std::exchange(logged, {});
  std::vector<std::string> lines;
  for (const std::string_view line : split(log, '\n')) {
    if (!trim(line).empty()) lines.push_back(excerpt(trim(line), 200));
  }
  return joined(lines, "; ");
}

std::string describe(int code) {
  std::array<char, AV_ERROR_MAX_STRING_SIZE> words{};
  LIBAV(av_strerror)(code, words.data(), words.size());
  const std::string log = takeLog();
  return log.empty() ? words.data() : fmt::format("{} ({})", words.data(), log);
}

int check(int code, const std::string& what) {
  if (code < 0) throw Error(what + ": " + describe(code));
  logged.clear();  // or it would be blamed for a later failure
  return code;
}

bool received(int code, const std::string& what) {
  return code != AVERROR(EAGAIN) && code != AVERROR_EOF && check(code, what) >= 0;
}

void encode(AVCodecContext& encoder, const AVFrame* frame, const std::function<void(AVPacket&)>& take) {
  const std::string what = fmt::format("the {} encoder failed", encoder.codec->name);
  check(LIBAV(avcodec_send_frame)(&encoder, frame), what);
  const auto packet = newPacket();
  while (received(LIBAV(avcodec_receive_packet)(&encoder, packet.get()), what)) take(*packet);
}

std::string fileUrl(const std::filesystem::path& path) { return "file:" + path.string(); }

}  // namespace mandelreel::libav
