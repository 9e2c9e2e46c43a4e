// The URLs that a crawl has met, and what their visits gave. Some were fetched ahead of need, or
// only to be compared, and are not part of the site; KnownUrl::is_admitted tells.
#pragma once

#include <deque>
#include <string>
#include <unordered_map>
#include <vector>

#include "base/interner.h"
#include "crawler/record/scope.h"
#include "crawler/record/url_id.h"
#include "crawler/visit.h"
#include "graph/recorded_fields.h"
#include "html/outline.h"

namespace sitepath {

// What the visit to a URL gave, apart from its texts and its links.
struct VisitSummary {
  uint16_t status = 0;
  bool has_scripts = false;
  bool is_nofollow = false;
  bool is_noindex = false;
  bool asks_for_password = false;
  bool links_to_sign_out = false;
  bool has_invalid_canonical = false;
  UrlId redirect = UrlId::none();
  uint32_t problem = 0;  // In KnownUrls::problems.
  uint32_t document = 0;
  uint32_t words = 0;
  std::optional<uint64_t> length;  // Of the body.
  uint64_t gist = 0;               // That of its Outline.
  uint64_t content_hash = 0;       // Of the body.
  uint64_t identity = 0;           // Of its title and main content.
  uint64_t substance = 0;  // The same, but without its title if it has enough words to go by.
  uint64_t wording = 0;    // Of its title and main content without their numbers and ids.
};

struct KnownUrl {
  bool is_admitted = false;  // Its answer is part of the crawl.
  bool is_start = false;     // A start URL, or a hop of its redirects.
  bool is_listed = false;    // By a sitemap, a folder or an archive.
  bool is_in_sitemap = false;
  bool is_named = false;  // A page names it as its original, its translation or its next page.
  bool is_held = false;   // Its family was cut short.
  UrlId copy_of = UrlId::none();
  UrlId stands_for = UrlId::none();  // It was left out as just another address of that page.
  VisitSummary answer;
};

struct KnownUrls {
  Interner urls;
  std::deque<KnownUrl> by_url;
  std::vector<UrlId> starts;
  ValueTable values;  // By URL: its recorded fields, its `title` and its `content_type`.
  std::deque<FetchProblem> problems{FetchProblem()};
  // Until settle(): why each URL was not admitted, where there is a reason.
  std::unordered_map<uint32_t, FetchProblem> refusals;
  std::unordered_map<uint32_t, std::string> redirect_fragments;  // By the URL that redirects.
  std::unordered_map<uint32_t, ScriptNotes> script_notes;        // By rendered page.

  UrlId intern(std::string_view url);
  // None if the crawl has never met it.
  UrlId find(std::string_view url) const;
  Ids<UrlId> ids() const { return Ids<UrlId>(by_url.size()); }

  // Stores what a visit gave. `outline` is that of `document`, or null if the visit gave none. A
  // page that only redirects keeps no document.
  UrlId add_answer(const Visit& visit, uint32_t document, const Outline* outline,
                   const Scope& scope);
  void forget_answer(UrlId url);
  // Ends a crawl. What was not admitted loses its answer and has its refusal as its problem, and a
  // URL whose redirects loop has that.
  void settle();

  const FetchProblem& problem_of(UrlId url) const { return problems[by_url[url].answer.problem]; }
  void set_problem(UrlId url, FetchProblem problem);

  std::string_view content_type_of(UrlId url) const;
  std::string_view title_of(UrlId url) const;
  std::string_view heading_of(UrlId url) const;
  // As the page has it, or "".
  std::string_view written_canonical_of(UrlId url) const;
  // The URL other than its own that a page's canonical link names, as the crawl names that; or "".
  std::string canonical_of(UrlId page, const Scope& scope) const;

  // Where the admitted redirects from a URL end; none if they loop.
  UrlId destination(UrlId url) const;
  // Whether it answers with a redirect that its owner could mend. In a folder, one that static
  // hosts make unasked is none.
  bool is_redirected(UrlId url, bool is_folder) const;
  // Whether it is admitted, answered 200 and was read.
  bool is_page(UrlId url) const;
  // False for a rendered page that had not settled, or had to do without something that may be
  // content.
  bool was_read_whole(UrlId page) const;
  // A site whose start is noindex, such as a preview, means nothing by it. The starts must have
  // answered.
  bool heeds_noindex() const;
};

// Whether the page at `url` has a meta refresh to another page.
bool refreshes(const Outline* outline, std::string_view url, const Scope& scope);

// A hash of the title, the heading and the main content of a page whose body has the hash
// `content_hash`.
uint64_t identity_of(const Outline& outline, uint64_t content_hash);

}  // namespace sitepath
