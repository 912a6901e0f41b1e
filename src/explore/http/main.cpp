// The only file that sees cpp-httplib.
#include <httplib.h>

#include <atomic>
#include <filesystem>
#include <fstream>
#include <thread>

#include "explore/http.h"

namespace mandelreel::explore {
namespace {

HttpRequest convert(const httplib::Request& request) {
  const auto header = [&request](const std::string& name) -> std::optional<std::string> {
    if (!request.has_header(name)) return std::nullopt;
    return request.get_header_value(name);
  };
  return {request.method, request.path, header, request.body};
}

void sendFile(const HttpResponse& from, const httplib::Ranges& ranges, httplib::Response& to) {
  std::error_code error;
  const auto size = static_cast<ssize_t>(std::filesystem::file_size(from.file, error));
  // The library takes a range on trust.
  const auto isInside = [&](const httplib::Range& range) {
    return range.first < size && range.second < size;
  };
  to.status = error || size == 0                      ? 404
              : ranges.empty()                        ? 200
              : std::ranges::all_of(ranges, isInside) ? 206
                                                      : 416;
  if (to.status > 206) return;
  to.set_header("Accept-Ranges", "bytes");
  const auto file = std::make_shared<std::ifstream>(from.file, std::ios::binary);
  to.set_content_provider(size, from.type, [file](size_t offset, size_t length, httplib::DataSink& sink) {
    constexpr size_t kPieceBytes = 1 << 18;
    std::string piece(std::min(length, kPieceBytes), '\0');
    file->seekg(static_cast<std::streamoff>(offset)).read(piece.data(), std::ssize(piece));
    return file->good() && sink.write(piece.data(), piece.size());
  });
}

void send(const HttpResponse& from, const httplib::Request& request, httplib::Response& to) {
  to.status = from.status;
  for (const auto& [name, value] : from.headers) to.set_header(name, value);
  if (!from.file.empty()) return sendFile(from, request.ranges, to);
  to.set_content(from.body, from.type);
}

class Server : public HttpServer {
 public:
  Server() {
    // An open connection holds a thread, and a browser opens six.
    constexpr size_t kThreads = 24;
    server_.new_task_queue = [] { return new httplib::ThreadPool(kThreads); };
    server_.set_tcp_nodelay(true).set_keep_alive_max_count(10'000).set_keep_alive_timeout(1);
    // The default, SO_REUSEPORT, would let a second explorer share the port and take half the requests.
    server_.set_socket_options([](int socket) {
      const int yes = 1;
      setsockopt(socket, SOL_SOCKET, SO_REUSEADDR, &yes, sizeof yes);
    });
  }

  ~Server() override {
    if (!listener_.joinable()) return;
    // stop() does nothing until the listener has begun.
    while (!server_.is_running() && !ended_) std::this_thread::yield();
    server_.stop();
    listener_.join();
  }

  int bind(int port) override {
    const std::string loopback = "127.0.0.1";
    if (port == 0) return server_.bind_to_any_port(loopback);
    return server_.bind_to_port(loopback, port) ? port : -1;
  }

  void start(HttpHandler& handler) override {
    server_.set_pre_routing_handler([&handler](const httplib::Request& request, httplib::Response& response) {
      // Compression only costs time on loopback, and the library has no switch for it.
      const_cast<httplib::Request&>(request).headers.erase("Accept-Encoding");
      const std::optional<HttpResponse> refusal = handler.screen(convert(request));
      if (!refusal) return httplib::Server::HandlerResponse::Unhandled;
      send(*refusal, request, response);
      return httplib::Server::HandlerResponse::Handled;
    });
    const httplib::Server::Handler answer = [&handler](const auto& request, auto& response) {
      send(handler.answer(convert(request)), request, response);
    };
    server_.Get(".*", answer).Post(".*", answer);
    listener_ = std::thread([this] {
      server_.listen_after_bind();
      ended_ = true;
    });
  }

 private:
  httplib::Server server_;
  std::atomic<bool> ended_ = false;
  std::thread listener_;
};

}  // namespace
}  // namespace mandelreel::explore

mandelreel::explore::HttpServer* mandelreelNewHttpServer() { return new mandelreel::explore::Server; }
