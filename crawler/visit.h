// The unit of a crawl's work, and its result.
#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <tuple>
#include <vector>

#include "base/codec.h"
#include "graph/store/documents.h"
#include "html/references.h"

namespace sitepath {

struct Task {
  enum class Kind : uint8_t {
    kPage,
    kExternal,  // Only the status is wanted.
    kRobots,    // The sitemaps that an origin's robots.txt lists.
    kSitemap,
    kRecheck,      // A page once more, to see whether the crawl is still signed in.
    kAsset,        // Only the status, the type and the size are wanted.
    kStyleSheet,   // An asset whose own references are wanted too.
    kUnknownPage,  // An address that the site should not have, to see what it says then.
  };

  Kind kind = Kind::kPage;
  std::string url;
  bool allow_private = false;
  // From the last crawl, to tell whether the page has changed.
  std::string etag;
  std::string last_modified;
  uint64_t parse_key = 0;    // A hash of the body, and of the headers that bear on reading it.
  uint64_t headers_key = 0;  // A hash of those headers that can change while the body does not.

  static auto fields(auto& self) {
    return std::tuple(std::tie(self.kind, self.url, self.allow_private, self.etag,
                               self.last_modified, self.parse_key),
                      since<2>(self.headers_key));
  }
};

inline bool reads_page(const Task& task) {
  return task.kind == Task::Kind::kPage || task.kind == Task::Kind::kRecheck ||
         task.kind == Task::Kind::kUnknownPage;
}

// Two tasks of a crawl are the same if this is.
inline std::string key_of(const Task& task) {
  return std::to_string(static_cast<int>(task.kind)) + " " + task.url;
}

// Why a URL was not fetched or not read. The kinds are values of the `problems` view.
struct FetchProblem {
  static constexpr const char* kError = "error";
  static constexpr const char* kRobots = "robots";
  static constexpr const char* kLimit = "limit";
  static constexpr const char* kTrap = "trap";
  static constexpr const char* kPrivate = "private-address";
  static constexpr const char* kRedirectLoop = "redirect-loop";
  static constexpr const char* kInvalidLink = "invalid-link";
  static constexpr const char* kNotFollowed = "not-followed";
  static constexpr const char* kSitemap = "sitemap";
  // A rendered page did not come to rest. It has a document if it could be read all the same.
  static constexpr const char* kUnsettled = "unsettled";
  // A rendered page's scripts could not get what it is to show. It has the status of that request.
  static constexpr const char* kNoContent = "no-content";

  // What more there is to know where one kind has causes that are judged differently. The values
  // are stored.
  enum class Cause : uint8_t {
    kOther,
    kToldToWait,  // An error: it was not asked for, since its host kept asking for a pause.
    kNofollow,    // It was not followed, since only pages that say nofollow lead to it.
  };

  std::string kind;    // Empty if there is no problem.
  std::string detail;  // It is only for people.
  Cause cause = Cause::kOther;

  static auto fields(auto& self) {
    return std::tuple(std::tie(self.kind, self.detail), since<3>(self.cause));
  }
};

// Who a crawl asks as. A site may give each its own pages.
struct Requester {
  bool has_secrets = false;  // Nothing more of them is kept, not even a hash.
  uint64_t user_agent = 0;   // A hash.

  static auto fields(auto& self) { return std::tie(self.has_secrets, self.user_agent); }
};

// Whether a status says that the same request may work another time.
inline bool is_passing_failure(int status) { return status >= 500 || status == 429; }

struct Visit {
  Task task;       // With the validators of this response.
  int status = 0;  // 0 if there was no response.
  std::string content_type;
  std::string location;  // Where an HTTP redirect leads.
  std::string location_fragment;
  FetchProblem problem;
  bool failed = false;  // A server error, a time-out or no connection: it may work another time.
  bool from_private_address = false;
  bool varies = false;  // The site says that another requester may get another answer.
  std::optional<Requester> requester;  // Format 1 did not record it.

  uint64_t content_hash = 0;
  uint64_t bytes = 0;              // Of the body, if that was kept.
  std::optional<uint64_t> length;  // Of the body, if that was kept or the header tells.
  int64_t logged_at = 0;           // When it was first logged, in seconds since 1970.
  bool unchanged = false;          // The last crawl's document still serves.
  std::optional<PackedDocument> document;
  bool was_streamed = false;    // The document did not need gumbo.
  std::string reader;           // The reader_digest() of the program that logged the visit, or "".
  int reader_in_version_2 = 0;  // A record of that version has a number here, which nothing uses.

  std::vector<std::string> listed_pages;
  std::vector<uint32_t> listed_lines;  // One for each listed page.
  std::vector<std::string> listed_sitemaps;
  bool is_page_for_sitemap = false;  // The answer to a request for a sitemap was an HTML page.
  StyleSheet style_sheet;

  static auto fields(auto& self) {
    return std::tuple(
        std::tie(self.task, self.status, self.content_type, self.location, self.problem,
                 self.failed, self.from_private_address, self.content_hash, self.bytes,
                 self.unchanged, self.document, self.listed_pages, self.listed_sitemaps),
        since<2>(self.reader_in_version_2, self.varies, self.requester, self.is_page_for_sitemap,
                 self.location_fragment, self.length, self.logged_at, self.listed_lines,
                 self.style_sheet, self.was_streamed),
        since<3>(self.reader));
  }
};

}  // namespace sitepath
