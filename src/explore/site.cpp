#include "explore/site.h"

#include <fmt/core.h>
#include <unistd.h>

#include <algorithm>
#include <array>

#include "core/text.h"
#include "explore/page_files.h"

namespace mandelreel::explore {
namespace {

std::string randomToken() {
  std::array<uint64_t, 2> bits{};
  if (getentropy(bits.data(), sizeof bits) != 0) throw Error("the system gives no random numbers");
  return fmt::format("{:016x}{:016x}", bits[0], bits[1]);
}

/// Takes as long wherever the two differ.
bool startsWithSecret(std::string_view text, std::string_view secret) {
  if (text.size() < secret.size()) return false;
  int difference = 0;
  for (size_t i = 0; i < secret.size(); ++i) difference |= text[i] ^ secret[i];
  return difference == 0;
}

HttpResponse plain(int status, std::string message) {
  return {status, "text/plain; charset=utf-8", std::move(message)};
}

HttpResponse withPolicy(HttpResponse response) {
  response.headers.insert({
      {"Content-Security-Policy",
       "default-src 'self'; base-uri 'none'; form-action 'none'; frame-ancestors 'none'"},
      {"X-Content-Type-Options", "nosniff"},
      {"Referrer-Policy", "same-origin"},
      {"Cache-Control", "no-store"},
  });
  return response;
}

HttpResponse refusal(int status, std::string message) {
  HttpResponse response = withPolicy(plain(status, std::move(message)));
  response.headers["Connection"] = "close";  // the body is left unread
  return response;
}

HttpResponse pageFile(std::string_view name) {
  const auto file = std::ranges::find(pageFiles(), name, &PageFile::name);
  if (file == pageFiles().end()) return plain(404, "there is no such page");
  const std::string type = name.ends_with(".html")  ? "text/html"
                           : name.ends_with(".css") ? "text/css"
                           : name.ends_with(".svg") ? "image/svg+xml"
                                                    : "text/javascript";
  return {200, type + "; charset=utf-8", std::string(file->text)};
}

}  // namespace

Site::Site(Api& api, int port) : api_(api), port_(port), root_("/" + randomToken() + "/") {}

std::string Site::url() const { return fmt::format("http://127.0.0.1:{}{}", port_, root_); }

std::optional<HttpResponse> Site::screen(const HttpRequest& request) const {
  const std::string host = lowerCase(request.header("Host").value_or(""));
  const std::string port = port_ == 80 ? "" : fmt::format(":{}", port_);
  if (host != "127.0.0.1" + port && host != "localhost" + port)
    return refusal(403, "the explorer answers only as 127.0.0.1 or localhost, on its own port");
  if (const auto origin = request.header("Origin"); origin && *origin != "http://" + host)
    return refusal(403, "the explorer answers only its own page");
  if (!startsWithSecret(request.path, root_))
    return refusal(403, "open the whole address that 'mandelreel explore' printed");
  if (request.method != "GET" && request.method != "POST") return refusal(405, "use GET or POST");

  // A chunked or compressed body has no size that can be checked beforehand.
  const int64_t length =
      readInteger(request.header("Content-Length").value_or(request.method == "GET" ? "0" : "")).value_or(-1);
  if (length < 0 || request.header("Transfer-Encoding") || request.header("Content-Encoding"))
    return refusal(411, "send the body plain, with its Content-Length");
  if (length > kLargestBody)
    return refusal(413, fmt::format("the request is larger than the limit of {} MiB", kLargestBody >> 20));
  return std::nullopt;
}

HttpResponse Site::route(const HttpRequest& request) {
  constexpr std::string_view kCalls = "api/";
  const std::string_view name = std::string_view(request.path).substr(root_.size());
  if (request.method == "GET") return pageFile(name.empty() ? "index.html" : name);
  if (!name.starts_with(kCalls)) return plain(404, "there is no such call");
  return api_.call(name.substr(kCalls.size()), request.body);
}

HttpResponse Site::answer(const HttpRequest& request) {
  try {
    return withPolicy(route(request));
  } catch (const Interrupted&) {
    return withPolicy(plain(204, ""));  // a newer request took over, which is no fault
  } catch (const InputError& error) {
    return withPolicy(plain(400, error.what()));
  } catch (const std::exception& error) {
    return withPolicy(plain(500, error.what()));
  }
}

}  // namespace mandelreel::explore
