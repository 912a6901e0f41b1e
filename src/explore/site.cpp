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

std::string typeOfFile(std::string_view name) {
  constexpr std::pair<std::string_view, const char*> kTypes[] = {{".html", "text/html; charset=utf-8"},
                                                                 {".css", "text/css; charset=utf-8"},
                                                                 {".js", "text/javascript; charset=utf-8"},
                                                                 {".svg", "image/svg+xml; charset=utf-8"},
                                                                 {".png", "image/png"},
                                                                 {".mp4", "video/mp4"},
                                                                 {".webm", "video/webm"}};
  const auto* type = std::ranges::find_if(kTypes, [&](const auto& row) { return name.ends_with(row.first); });
  return type == std::end(kTypes) ? "application/octet-stream" : type->second;
}

HttpResponse pageFile(std::string_view name) {
  // The system's CodeMirror. Without it, the page edits YAML in a plain box.
  for (const std::string_view part : {"lib/codemirror.js", "lib/codemirror.css", "mode/yaml/yaml.js"}) {
    if (name == fmt::format("codemirror/{}", part))
      return {200, typeOfFile(name), "", {}, fmt::format("{}/{}", MANDELREEL_CODEMIRROR, part)};
  }
  const auto file = std::ranges::find(pageFiles(), name, &PageFile::name);
  if (file == pageFiles().end()) return plain(404, "there is no such page");
  return {200, typeOfFile(name), std::string(file->text)};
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
  const int64_t limit = request.path == root_ + "upload" ? kLargestUpload : kLargestBody;
  if (length > limit)
    return refusal(413, fmt::format("the request is larger than the limit of {} MiB", limit >> 20));
  return std::nullopt;
}

HttpResponse Site::route(const HttpRequest& request) {
  constexpr std::string_view kCalls = "api/", kMade = "made/";
  const std::string_view name = std::string_view(request.path).substr(root_.size());
  if (name.starts_with(kMade) && request.method == "GET") {
    const auto path = api_.madeFile(static_cast<int>(readInteger(name.substr(kMade.size())).value_or(0)));
    return path ? HttpResponse{200, typeOfFile(path->string()), "", {}, path->string()}
                : plain(404, "nothing of that number was made");
  }
  if (name == "upload" && request.method == "POST")
    return api_.call("open", request.header("X-Request").value_or(""), &request.body);
  if (request.method == "GET") return pageFile(name.empty() ? "index.html" : name);
  if (!name.starts_with(kCalls)) return plain(404, "there is no such call");
  return api_.call(name.substr(kCalls.size()), request.body);
}

HttpResponse Site::answer(const HttpRequest& request) {
  try {
    return withPolicy(route(request));
  } catch (const Interrupted&) {
    return withPolicy(plain(204, ""));  // a newer request took over, which is no fault
  } catch (const Conflict& error) {
    return withPolicy(plain(409, error.what()));
  } catch (const InputError& error) {
    return withPolicy(plain(400, error.what()));
  } catch (const std::exception& error) {
    return withPolicy(plain(500, error.what()));
  }
}

}  // namespace mandelreel::explore
