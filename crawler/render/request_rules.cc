#include "crawler/render/request_rules.h"

#include <fmt/core.h>

#include <algorithm>
#include <array>

#include "base/ascii.h"
#include "base/error.h"
#include "base/sorted.h"
#include "crawler/fetch/http_fetcher.h"
#include "crawler/sign_out.h"
#include "graph/url.h"

namespace sitepath {
namespace {

// These are the fetcher's to set, or say only that the browser is Chromium.
bool is_fetchers_header(std::string_view name) {
  return name.starts_with("sec-") || name.starts_with("proxy-") ||
         contains(std::array{"accept-encoding", "accept-language", "connection", "content-length",
                             "host", "priority", "transfer-encoding", "upgrade-insecure-requests",
                             "user-agent"},
                  name);
}

}  // namespace

AllowedRequest AllowedRequest::parse(const std::string& text) {
  const std::vector<std::string_view> words = tokens(text);
  if (words.empty() || words.size() > 2 || !std::ranges::all_of(words[0], is_letter))
    throw InputError("expected a method and perhaps a glob, as in 'POST /graphql', but found '{}'",
                     text);
  AllowedRequest allowed{to_lower(words[0])};
  if (words.size() == 2) {
    allowed.glob.emplace(std::string(words[1]));
    allowed.names_origin = !origin_of(words[1]).empty();
  }
  return allowed;
}

RequestRules::RequestRules(const FetchOptions& fetch, const RenderOptions& render)
    : fetch_(fetch),
      exclude_(render.exclude.begin(), render.exclude.end()),
      follow_(render.follow.begin(), render.follow.end()),
      has_secrets_(render.has_secrets) {
  for (const std::string& text : render.allowed_requests)
    allowed_.push_back(AllowedRequest::parse(text));
}

bool RequestRules::is_own(std::string_view url) const {
  return is_own_origin(url, fetch_.own_origins);
}

std::string RequestRules::refusal_of(const PageRequest& request) const {
  const std::string& method = request.part.method;
  const auto allows = [&](const AllowedRequest& each) {
    return each.method == to_lower(method) && (each.names_origin || is_own(request.url)) &&
           (!each.glob || each.glob->matches(request.url));
  };
  if (method != "GET" && method != "HEAD" && std::ranges::none_of(allowed_, allows))
    return fmt::format("it is a {} request, which --allow-request can permit", method);
  const auto fits = [&](const UrlGlob& glob) { return glob.matches(request.url); };
  if (std::ranges::any_of(exclude_, fits)) return "--exclude leaves it out";
  if (has_secrets_ && request.kind != PageRequest::Kind::kProgram && is_own(request.url) &&
      is_sign_out_address(request.url) && std::ranges::none_of(follow_, fits))
    return "it would sign the crawl out; --follow fetches it all the same";
  return "";
}

Request RequestRules::request_for(const PageRequest& asked, std::string_view page,
                                  bool allow_private) const {
  BrowserPart part{.method = asked.part.method, .body = asked.part.body};
  // A frame can hide its referrer, so a request that names no source is trusted only from the page
  // itself.
  std::optional<bool> is_from_page;
  for (const auto& [name, value] : asked.part.headers) {
    if (name == "origin" || name == "referer")
      is_from_page = is_from_page.value_or(true) && origin_of(value) == origin_of(page);
    // A program's headers are all the browser's own. Another origin needs to know who is asking.
    const bool is_kept = name == "referer" ||
                         (name == "origin" ? value != origin_of(asked.url) || part.method != "GET"
                                           : asked.kind != PageRequest::Kind::kProgram);
    if (name == "cookie") {
      part.cookies = value;
    } else if (is_kept && !is_fetchers_header(name)) {
      part.headers.emplace_back(name, value);
    }
  }
  // Only the site's own origins have secrets to withhold.
  part.is_anonymous = is_own(asked.url) && !is_from_page.value_or(asked.is_from_main_frame);
  return {.url = asked.url,
          .wanted = Request::Wanted::kResource,
          .most_bytes = fetch_.body_bytes,
          .allow_private = allow_private,
          .browser = std::make_shared<BrowserPart>(std::move(part))};
}

}  // namespace sitepath
