#include "media/gif.h"

extern "C" {
#include <libavfilter/avfilter.h>
#include <libavfilter/buffersink.h>
#include <libavfilter/buffersrc.h>
}
#include <fmt/core.h>

#include <cmath>

namespace mandelreel {
namespace {

constexpr const char* kFailure = "cannot make the GIF";
using TakeFrame = std::function<void(AVFrame&)>;

/// One of libavfilter's filters, with a source for each of its inputs.
class Filter {
 public:
  Filter(const char* name, const char* options, const std::vector<Size>& inputs)
      : graph_(LIBAV(avfilter_graph_alloc)()) {
    if (!graph_) throw std::bad_alloc();
    AVFilterContext* filter = add(name, options);
    for (const Size size : inputs) {
      const std::string source = fmt::format("video_size={}x{}:pix_fmt={}:time_base=1/1:pixel_aspect=1/1",
                                             size.width, size.height, static_cast<int>(AV_PIX_FMT_RGB32));
      sources_.push_back(add("buffer", source.c_str()));
      libav::check(LIBAV(avfilter_link)(sources_.back(), 0, filter, sources_.size() - 1), kFailure);
    }
    sink_ = add("buffersink", nullptr);
    libav::check(LIBAV(avfilter_link)(filter, 0, sink_, 0), kFailure);
    libav::check(LIBAV(avfilter_graph_config)(graph_.get(), nullptr), kFailure);
  }

  /// Null ends the input. Calls `take` with each frame that is ready.
  void send(size_t input, AVFrame* frame, const TakeFrame& take) {
    libav::check(LIBAV(av_buffersrc_add_frame)(sources_[input], frame), kFailure);
    for (auto out = libav::newFrame();
         libav::received(LIBAV(av_buffersink_get_frame)(sink_, out.get()), kFailure);
         out = libav::newFrame()) {
      take(*out);
    }
  }

 private:
  struct Free {
    void operator()(AVFilterGraph* graph) const { LIBAV(avfilter_graph_free)(&graph); }
  };

  AVFilterContext* add(const char* name, const char* options) {
    const AVFilter* filter = LIBAV(avfilter_get_by_name)(name);
    if (filter == nullptr)
      throw Error(fmt::format("{}: the installed FFmpeg has no {} filter", kFailure, name));
    AVFilterContext* context = nullptr;
    libav::check(LIBAV(avfilter_graph_create_filter)(&context, filter, name, options, nullptr, graph_.get()),
                 kFailure);
    return context;
  }

  std::unique_ptr<AVFilterGraph, Free> graph_;
  std::vector<AVFilterContext*> sources_;
  AVFilterContext* sink_ = nullptr;
};

void forEachFrame(const SegmentChain& chain, const TakeFrame& take) {
  const AVCodec* codec = LIBAV(avcodec_find_decoder)(chain.parameters().codec_id);
  const auto decoder = libav::newCodecContext(codec);
  libav::check(LIBAV(avcodec_parameters_to_context)(decoder.get(), &chain.parameters()), kFailure);
  libav::check(LIBAV(avcodec_open2)(decoder.get(), codec, nullptr), kFailure);
  const auto frame = libav::newFrame();
  const auto decode = [&](const AVPacket* packet) {
    libav::check(LIBAV(avcodec_send_packet)(decoder.get(), packet), kFailure);
    while (libav::received(LIBAV(avcodec_receive_frame)(decoder.get(), frame.get()), kFailure)) {
      const auto opaque = libav::converted(*frame, AV_PIX_FMT_RGB32);
      opaque->pts = frame->pts;
      take(*opaque);
    }
  };
  chain.forEachPacket([&](AVPacket& packet) { decode(&packet); });
  decode(nullptr);
}

libav::Owned<AVCodecContext> openGifEncoder(const VideoSettings& video) {
  const AVCodec* codec = LIBAV(avcodec_find_encoder)(AV_CODEC_ID_GIF);
  auto encoder = libav::newCodecContext(codec);
  encoder->width = video.size.width;
  encoder->height = video.size.height;
  encoder->pix_fmt = AV_PIX_FMT_PAL8;
  encoder->time_base = {video.fps.denominator, video.fps.numerator};
  libav::check(LIBAV(avcodec_open2)(encoder.get(), codec, nullptr), kFailure);
  return encoder;
}

}  // namespace

int gifStride(FrameRate fps) { return static_cast<int>(std::ceil(fps.perSecond() / 50)); }

void writeGif(const SegmentChain& frames, const VideoSettings& video, Muxer& muxer,
              const std::function<void(double)>& onProgress) {
  int64_t steps = 0;
  const auto step = [&] {
    onProgress(static_cast<double>(++steps) / static_cast<double>(2 * frames.frameCount()));
  };

  const auto encoder = openGifEncoder(video);
  const int stream = muxer.addVideo(*libav::parametersOf(*encoder), video);
  // The last frame lasts until the movie's end, and at least the two hundredths that players keep.
  const int stride = gifStride(video.fps);
  const auto hundredthsAt = [&](int64_t frame) { return std::llround(100 * video.fps.timeOf(frame)); };
  const int64_t last = std::max<int64_t>(frames.frameCount() / stride - 1, 0) * stride;
  muxer.setOption("final_delay",
                  std::to_string(std::max(2LL, hundredthsAt(frames.frameCount()) - hundredthsAt(last))));
  muxer.start();
  const auto write = [&](AVPacket& packet) { muxer.write(stream, packet); };
  const auto encode = [&](AVFrame& frame) { libav::encode(*encoder, &frame, write); };

  // An ordered dither stays still where error diffusion would crawl from frame to frame.
  Filter quantizer("paletteuse", "dither=bayer:bayer_scale=4", {video.size, {16, 16}});
  Filter chooser("palettegen", "", {video.size});
  const auto usePalette = [&](AVFrame& palette) { quantizer.send(1, &palette, encode); };
  forEachFrame(frames, [&](AVFrame& frame) {
    chooser.send(0, &frame, usePalette);
    step();
  });
  chooser.send(0, nullptr, usePalette);
  quantizer.send(1, nullptr, encode);

  forEachFrame(frames, [&](AVFrame& frame) {
    if (frame.pts % stride == 0 && frame.pts <= last) quantizer.send(0, &frame, encode);
    step();
  });
  quantizer.send(0, nullptr, encode);
  libav::encode(*encoder, nullptr, write);
  muxer.finish();
}

}  // namespace mandelreel
