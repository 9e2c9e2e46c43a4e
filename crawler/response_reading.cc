#include "crawler/response_reading.h"

#include <fmt/core.h>

#include <utility>

#include "base/compression.h"
#include "base/unicode.h"
#include "crawler/html/media_type.h"
#include "crawler/sitemap.h"
#include "graph/percent.h"
#include "graph/url.h"

namespace sitepath {
namespace {

constexpr size_t kLongestType = 100;
constexpr size_t kLongestValidator = 500;

bool is_redirect(int status) {
  return status == 301 || status == 302 || status == 303 || status == 307 || status == 308;
}

const char* kind_of(Response::Failure failure) {
  switch (failure) {
    case Response::Failure::kTooLarge:
      return Problem::kLimit;
    case Response::Failure::kPrivateAddress:
      return Problem::kPrivate;
    case Response::Failure::kAbsent:
      return Problem::kNotFollowed;
    default:
      return Problem::kError;
  }
}

void read_redirect(const Response& response, Visit& visit) {
  const std::optional<Url> base = parse_url(visit.task.url);
  // Servers send raw bytes here, in whatever encoding, and expect the same bytes back.
  const bool is_text = valid_utf8_length(response.location) == response.location.size();
  const std::optional<Url> target = parse_url(
      is_text ? response.location : percent_encode(response.location), base ? &*base : nullptr);
  if (target && !response.location.empty()) {
    visit.location = target->page();
  } else if (!has_other_scheme(response.location)) {
    visit.problem = {Problem::kError, "it redirects, but not to a valid URL"};
  }
}

void read_page(const Response& response, const std::string& body, Visit& visit) {
  if (!is_html_type(visit.content_type)) visit.content_type = "text/html";
  visit.content_hash = hash_bytes(body);
  const uint64_t key = hash_bytes(
      fmt::format("{} {} {}", visit.content_hash, response.content_type, response.robots));
  visit.unchanged = std::exchange(visit.task.parse_key, key) == key;
  visit.task.etag = response.etag.size() <= kLongestValidator ? response.etag : "";
  visit.task.last_modified =
      response.last_modified.size() <= kLongestValidator ? response.last_modified : "";
}

}  // namespace

Request request_for(uint64_t id, const Task& task, const FetchOptions& options) {
  const Request::Wanted wanted = task.kind == Task::Kind::kPage       ? Request::Wanted::kPage
                                 : task.kind == Task::Kind::kExternal ? Request::Wanted::kStatus
                                                                      : Request::Wanted::kFile;
  return {id,
          task.url,
          wanted,
          task.kind == Task::Kind::kSitemap ? kSitemapBytes : options.body_bytes,
          task.allow_private,
          task.etag,
          task.last_modified};
}

Visit read_response(Task task, const Response& response) {
  Visit visit{
      .task = std::move(task),
      .status = response.status,
      .content_type = to_valid_utf8(media_type_of(response.content_type).substr(0, kLongestType)),
      .failed = response.status >= 500 || response.status == 429,
      .from_private_address = response.from_private_address,
      .bytes = response.body ? response.body->size() : 0};
  if (response.failure != Response::Failure::kNone) {
    visit.problem = {kind_of(response.failure), response.message};
    visit.failed = visit.problem.kind == Problem::kError;
  } else if (is_redirect(response.status)) {
    read_redirect(response, visit);
  } else if (response.status == 304) {
    visit.unchanged = visit.task.parse_key != 0;
  } else if (response.body && visit.task.kind == Task::Kind::kPage) {
    read_page(response, *response.body, visit);
  } else if (response.body && visit.task.kind == Task::Kind::kSitemap) {
    Sitemap sitemap = parse_sitemap(*response.body, visit.task.url);
    visit.listed_pages = std::move(sitemap.pages);
    visit.listed_sitemaps = std::move(sitemap.sitemaps);
    if (!sitemap.fault.empty()) visit.problem = {Problem::kSitemap, sitemap.fault};
  }
  return visit;
}

bool needs_parsing(const Visit& visit, const Response& response) {
  return visit.task.kind == Task::Kind::kPage && response.body && !visit.unchanged &&
         visit.problem.kind.empty();
}

}  // namespace sitepath
