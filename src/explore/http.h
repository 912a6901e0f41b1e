#pragma once

#include <functional>
#include <map>
#include <memory>
#include <optional>
#include <string>

// What the explorer needs of an HTTP server. The module built from http/ provides it.
namespace mandelreel::explore {

struct HttpRequest {
  std::string method, path;
  /// Whatever the case of `name`.
  std::function<std::optional<std::string>(const std::string& name)> header;
  const std::string& body;
};

struct HttpResponse {
  int status = 200;
  std::string type, body;
  std::map<std::string, std::string> headers = {};
  std::string file =
      {};  ///< the path of one to send in place of `body`, whole or in the ranges that are asked for
};

/// Both are called on many threads, and must not throw.
class HttpHandler {
 public:
  virtual ~HttpHandler() = default;
  /// Before the body is read: a refusal, or nothing.
  virtual std::optional<HttpResponse> screen(const HttpRequest& request) const = 0;
  virtual HttpResponse answer(const HttpRequest& request) = 0;
};

class HttpServer {
 public:
  virtual ~HttpServer() = default;
  /// On 127.0.0.1; 0 picks a free port. Returns the port, or −1 with errno set.
  virtual int bind(int port) = 0;
  /// Serves in the background until the server is destroyed, which waits for the answers under way.
  virtual void start(HttpHandler& handler) = 0;
};

/// Loads the module, from beside the program or from where it is installed. Throws Error.
std::unique_ptr<HttpServer> makeHttpServer();

}  // namespace mandelreel::explore

/// The module's one entry point. The caller owns the result.
extern "C" mandelreel::explore::HttpServer* mandelreelNewHttpServer();
