#include "crawler/fetch/response_reading.h"

#include <fmt/core.h>

#include <utility>

#include "base/compression.h"
#include "base/unicode.h"
#include "crawler/fetch/sitemap.h"
#include "graph/percent.h"
#include "graph/url.h"
#include "html/directives.h"
#include "html/parse/media_type.h"
#include "html/style_sheet.h"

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
      return FetchProblem::kLimit;
    case Response::Failure::kPrivateAddress:
      return FetchProblem::kPrivate;
    case Response::Failure::kAbsent:
      return FetchProblem::kNotFollowed;
    case Response::Failure::kDisallowed:
    case Response::Failure::kRulesUnavailable:
      return FetchProblem::kRobots;
    default:
      return FetchProblem::kError;
  }
}

// An address from a header, made absolute; or "" if it is not a valid http or https URL.
std::string resolved(std::string_view address, std::string_view page) {
  if (address.empty()) return "";
  const std::optional<Url> base = parse_url(page);
  // Servers send raw bytes here, in whatever encoding, and expect the same bytes back.
  const bool is_text = valid_utf8_length(address) == address.size();
  const std::optional<Url> target =
      parse_url(is_text ? std::string(address) : percent_encode(address), base ? &*base : nullptr);
  return target ? target->page() : "";
}

Request::Wanted wanted_for(const Task& task) {
  if (reads_page(task)) return Request::Wanted::kPage;
  if (task.kind == Task::Kind::kRobots) return Request::Wanted::kSitemapList;
  if (task.kind == Task::Kind::kExternal) return Request::Wanted::kStatus;
  return task.kind == Task::Kind::kAsset ? Request::Wanted::kHead : Request::Wanted::kFile;
}

void read_redirect(const Response& response, Visit& visit) {
  visit.location = resolved(response.location, visit.task.url);
  visit.location_fragment = fragment_of(response.location);
  if (visit.location.empty() && !has_other_scheme(response.location))
    visit.problem = {FetchProblem::kError, "it redirects, but not to a valid URL"};
}

// Where a Refresh header leads, if that is to another page.
std::string refresh_target(const Task& task, const Response& response) {
  if (response.refresh.empty() || response.status / 100 != 2 || !reads_page(task)) return "";
  const std::string target = resolved(refresh_address(response.refresh), task.url);
  return target == task.url ? "" : target;
}

uint64_t headers_key_of(const Response& response) {
  return hash_bytes(fmt::format("{}\n{}\n{}", response.robots, response.canonical,
                                refresh_address(response.refresh)));
}

bool has_validators(const Task& task) { return !task.etag.empty() || !task.last_modified.empty(); }

void keep_validator(const std::string& given, std::string& kept) {
  kept = given.size() <= kLongestValidator ? given : "";
}

void read_page(const Response& response, const std::string& body, Visit& visit) {
  if (!is_html_type(visit.content_type)) visit.content_type = "text/html";
  visit.content_hash = hash_bytes(body);
  Task& task = visit.task;
  task.headers_key = headers_key_of(response);
  const uint64_t key = hash_bytes(
      fmt::format("{} {} {}", visit.content_hash, response.content_type, task.headers_key));
  visit.unchanged = std::exchange(task.parse_key, key) == key;
  keep_validator(response.etag, task.etag);
  keep_validator(response.last_modified, task.last_modified);
}

void read_sitemap(const std::string& body, Visit& visit) {
  Sitemap sitemap = parse_sitemap(body, visit.task.url);
  // A page without a doctype looks like broken XML. Some real sitemaps are sent as HTML too, so the
  // type decides only where nothing is listed.
  visit.is_page_for_sitemap =
      sitemap.is_page || (is_html_type(visit.content_type) && !sitemap.fault.empty() &&
                          sitemap.pages.empty() && sitemap.sitemaps.empty());
  if (visit.is_page_for_sitemap) return;
  visit.listed_pages = std::move(sitemap.pages);
  visit.listed_lines = std::move(sitemap.lines);
  visit.listed_sitemaps = std::move(sitemap.sitemaps);
  if (!sitemap.fault.empty()) visit.problem = {FetchProblem::kSitemap, sitemap.fault};
}

void read_not_modified(const Response& response, Visit& visit) {
  Task& task = visit.task;
  // A 304 that no validator asked for says nothing about what we hold.
  visit.unchanged = has_validators(task);
  if (!response.etag.empty()) keep_validator(response.etag, task.etag);
  if (!response.last_modified.empty()) keep_validator(response.last_modified, task.last_modified);
}

}  // namespace

Request request_for(const Task& task, const FetchOptions& options) {
  return {0,
          std::string(without_fragment(task.url)),
          wanted_for(task),
          task.kind == Task::Kind::kSitemap ? kSitemapBytes : options.body_bytes,
          task.allow_private,
          task.etag,
          task.last_modified};
}

// A server may leave a header out of a 304 although it still holds, and then this asks once more
// than it must. Trusting it would keep a page out of the index after its noindex was removed.
bool outdates_document(const Task& task, const Response& response) {
  return response.status == 304 && has_validators(task) &&
         task.headers_key != headers_key_of(response);
}

Visit read_response(Task task, const Response& response) {
  Visit visit{
      .task = std::move(task),
      .status = response.status,
      .content_type = to_valid_utf8(media_type_of(response.content_type).substr(0, kLongestType)),
      .failed = is_passing_failure(response.status),
      .from_private_address = response.from_private_address,
      .varies = response.varies,
      .bytes = response.body ? response.body->size() : 0,
      .length = response.body && response.failure == Response::Failure::kNone
                    ? response.body->size()
                    : response.length,
      .listed_sitemaps = response.sitemaps};
  if (response.failure != Response::Failure::kNone) {
    visit.problem = {
        kind_of(response.failure), response.message,
        response.was_told_to_wait ? FetchProblem::Cause::kToldToWait : FetchProblem::Cause::kOther};
    visit.failed = visit.problem.kind == FetchProblem::kError ||
                   response.failure == Response::Failure::kRulesUnavailable;
  } else if (is_redirect(response.status)) {
    read_redirect(response, visit);
  } else if (response.status == 304) {
    read_not_modified(response, visit);
  } else if (std::string target = refresh_target(visit.task, response); !target.empty()) {
    visit.location = std::move(target);
    visit.location_fragment = fragment_of(refresh_address(response.refresh));
  } else if (response.body && reads_page(visit.task)) {
    read_page(response, *response.body, visit);
  } else if (response.body && visit.task.kind == Task::Kind::kSitemap) {
    read_sitemap(*response.body, visit);
  } else if (response.body && visit.task.kind == Task::Kind::kStyleSheet &&
             !is_html_type(visit.content_type)) {
    visit.style_sheet = parse_style_sheet(visit.task.url, response.content_type, *response.body);
  }
  return visit;
}

bool needs_parsing(const Visit& visit, const Response& response) {
  return reads_page(visit.task) && response.body && !visit.unchanged &&
         visit.problem.kind.empty() && visit.location.empty();
}

PageHeaders page_headers(const Visit& visit, const Response& response) {
  return {visit.task.url, response.content_type, response.robots,
          resolved(response.canonical, visit.task.url)};
}

}  // namespace sitepath
