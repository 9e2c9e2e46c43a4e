// All that a crawl has learnt, by URL. Some of it was fetched ahead of need, or only to be
// compared, and is not part of the site; Finding::is_admitted tells.
#pragma once

#include <deque>
#include <functional>
#include <span>
#include <string>
#include <unordered_map>
#include <vector>

#include "base/interner.h"
#include "crawler/explore/scope.h"
#include "crawler/explore/traps.h"
#include "crawler/html/outline.h"
#include "crawler/visit.h"
#include "graph/graph_draft.h"
#include "graph/store/crawls.h"

namespace sitepath {

using UrlId = Id<struct UrlTag>;

// What the visit to a URL gave. A crawl holds one for every URL, so it has numbers for its texts.
struct Answered {
  uint16_t status = 0;
  bool has_scripts = false;
  bool is_nofollow = false;
  bool is_noindex = false;
  bool asks_for_password = false;
  bool links_to_sign_out = false;
  bool has_invalid_canonical = false;
  UrlId redirect = UrlId::none();
  uint32_t content_type = 0;  // In Findings::page_texts.
  uint32_t problem = 0;       // In Findings::problems.
  uint32_t document = 0;
  uint32_t first_link = 0;  // Its links lie together in Findings::links.
  uint32_t link_count = 0;
  uint32_t first_target = 0;       // In Findings::targets.
  std::optional<uint64_t> length;  // Of the body.
  uint64_t gist = 0;               // That of its Outline.
  uint64_t content_hash = 0;       // Of the body.
  uint64_t identity = 0;           // Of its title and main content.
  uint64_t substance = 0;  // The same, but without its title if it has enough words to go by.
  uint64_t wording = 0;    // Of its title and main content without their numbers and ids.
  PageTexts texts;         // In Findings::page_texts.

  Traps::Content content() const { return {identity, wording}; }
};

struct Finding {
  enum class Fetch : uint8_t { kUnasked, kAsked, kAnswered };
  // The best lead to it that has been queued. A settled URL needs no other.
  enum class Lead : uint8_t { kNone, kUnvouched, kVouched, kSettled };

  Fetch fetch = Fetch::kUnasked;
  Lead lead = Lead::kNone;
  bool is_admitted = false;  // Its answer is part of the crawl.
  bool is_awaited = false;   // The present round cannot end without its answer.
  bool is_judged = false;
  bool is_trial = false;    // It was asked for only to see what it is.
  bool is_suspect = false;  // It was admitted by leave of the Traps.
  bool is_start = false;    // A start URL, or a hop of its redirects.
  bool is_listed = false;   // By a sitemap, a folder or an archive.
  bool is_in_sitemap = false;
  bool is_named = false;  // A page names it as its original, its translation or its next page.
  bool is_sign_out = false;
  bool is_held = false;  // Its family was cut short.
  bool was_vouched = false;
  bool was_on_query_page = false;
  bool was_retried = false;
  bool is_own_name = false;  // Scope::canonical() is known to leave its URL as it is.
  uint32_t clicks = 0;       // On the way by which it was found.
  uint32_t hops = 0;
  UrlId copy_of = UrlId::none();
  UrlId stands_for = UrlId::none();  // It was left out as just another address of that page.
  Answered answer;
};

struct Findings {
  Interner urls;
  std::deque<Finding> by_url;
  Interner page_texts = Interner::with_empty_text();
  std::deque<Problem> problems{Problem()};
  // By page: those of its Fingerprint, until it has been judged.
  std::unordered_map<uint32_t, std::vector<uint32_t>> phrases;
  Interner texts;                       // Of the links.
  std::vector<LinkDraft> links;         // Between UrlIds.
  std::vector<UrlId> targets;           // Those of each page's Outline.
  std::vector<bool> is_renamed_target;  // Beside `targets`: the Outline has another spelling.
  std::unordered_map<uint32_t, std::string> redirect_fragments;  // By the URL that redirects.
  std::unordered_map<uint32_t, std::vector<UrlId>> related;      // By page: Outline::related.
  std::unordered_map<uint32_t, std::vector<std::string>> invalid_links;  // By page.
  std::unordered_map<uint32_t, Problem>
      refusals;  // Why each URL was not admitted, where there is a reason.
  std::unordered_map<uint32_t, ScriptNotes> script_notes;  // By rendered page.
  std::vector<UrlId> starts;
  std::vector<CrawlNotes::Problem> other_problems;
  std::vector<Gap> gaps;
  TreeClues clues;  // Its addresses are UrlIds.

  // Gives up the links, the clues and the gaps, which only the graph needs, with a copy of the
  // rest.
  Findings split_off_graph();

  UrlId intern(std::string_view url);
  // None if the crawl has never met it.
  UrlId find(std::string_view url) const;
  Ids<UrlId> ids() const { return Ids<UrlId>(by_url.size()); }

  // Stores what a visit gave. `outline` is that of `document`, or null if the visit gave none.
  UrlId add_answer(const Visit& visit, uint32_t document, const Outline* outline,
                   const Scope& scope);

  const Problem& problem_of(UrlId url) const { return problems[by_url[url].answer.problem]; }
  void set_problem(UrlId url, Problem problem);
  std::string_view content_type_of(UrlId url) const {
    return page_texts[by_url[url].answer.content_type];
  }
  std::string_view title_of(UrlId url) const { return page_texts[by_url[url].answer.texts.title]; }
  std::string_view heading_of(UrlId url) const {
    return page_texts[by_url[url].answer.texts.heading];
  }
  // As the page has it, or "".
  std::string_view written_canonical_of(UrlId url) const {
    return page_texts[by_url[url].answer.texts.canonical];
  }

  std::span<const LinkDraft> links_of(UrlId page) const;
  std::span<const UrlId> related_to(UrlId page) const;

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

// Reads the parts of a stored document again.
struct DocumentReader {
  std::function<Outline(uint32_t document)> outline;
  std::function<PageReferences(uint32_t document)> references;
  std::function<std::string(uint32_t document)> ids;
};

}  // namespace sitepath
