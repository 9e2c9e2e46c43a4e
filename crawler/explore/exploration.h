// Decides which URLs a crawl visits. It does no input or output: tasks go out and visits come in.
//
// A crawl goes in rounds. Each admits some of the known addresses, waits for all their answers, and
// then judges those in order of URL: does the page say anything new, and which of its links deserve
// a request? So every decision follows from the site alone, and not from timing, from a resume or
// from who fetches. A Lookahead keeps the connections busy in the meantime.
//
// The first round is the start URLs and their redirects, which fix the scope. Then comes all that
// links lead to, then what only sitemaps or the Inventory know of, and last what the FollowUps ask
// for.
#pragma once

#include <vector>

#include "base/error.h"
#include "crawler/explore/assembly.h"
#include "crawler/explore/copies.h"
#include "crawler/explore/follow_ups.h"
#include "crawler/explore/leads.h"
#include "crawler/explore/lookahead.h"
#include "crawler/explore/sitemap_search.h"
#include "crawler/explore/twin_origins.h"

namespace sitepath {

// The site is in no state to be published.
class CrawlRejected : public Unfinished {
 public:
  using Unfinished::Unfinished;
};

class SignInLost : public CrawlRejected {
 public:
  using CrawlRejected::CrawlRejected;
};

struct SignIn {
  bool has_secrets = false;  // Sign-out links are then not followed.
  bool must_hold = false;    // Being signed out rejects the crawl. Otherwise it is a gap.
};

class Exploration {
 public:
  Exploration(ScopeOptions options, Inventory inventory, DocumentReader documents = {},
              SignIn sign_in = {});
  Exploration(const Exploration&) = delete;
  Exploration& operator=(const Exploration&) = delete;

  // Throws CrawlRejected if a start page has failed.
  std::vector<Task> take();
  // `outline` is that of `document`, or null if the visit gave none. Throws CrawlRejected if the
  // visit shows that the sign-in has been lost.
  void record(const Visit& visit, uint32_t document, const Outline* outline);

  // Whether the task only asks for the status of an address on a host that is not the site's.
  bool asks_another_host(const Task& task) const;

  bool is_finished() const { return stage_ == Stage::kDone; }
  size_t waiting() const { return requests_.unanswered() + leads_.size(); }

  // These two are for a crawl that is finished. assemble() may be called once. It changes nothing
  // that the record shows, so another thread may read that meanwhile.
  CrawlRecord finished_record() const;
  AssembledSite assemble();

 private:
  enum class Stage { kStarts, kLinks, kListed, kFollowUps, kRecheck, kDone };

  bool has_room() const { return !options_.max_pages || pages_ < *options_.max_pages; }
  bool has_limits() const { return options_.max_pages || options_.max_depth; }

  void advance();
  void fix_scope();
  void admit_next_leads();
  void begin_listed();
  void take_sitemap_step(SitemapSearch::Step step);
  bool follow_up();
  void recheck_sign_in();
  void note_lost_sign_in(std::string_view sign);
  void conclude();
  void note_page(UrlId page, const Outline& outline);

  void offer(UrlId url, uint32_t clicks, bool is_vouched);
  void offer_listed(UrlId url);
  void admit(UrlId url, uint32_t clicks, uint32_t hops = 0);
  void arrive(UrlId url);
  void follow_redirect(UrlId from);

  bool ask_for_originals();
  bool try_bare_addresses();
  void judge_round();
  void judge(UrlId page);
  Yield yield_of(UrlId page);
  // What a page that is not new is the first to link to.
  struct Reach {
    bool other_kinds = false;
    bool own_family = false;
  };
  Reach offer_links(UrlId page, Yield yield);

  ScopeOptions options_;
  Inventory inventory_;
  DocumentReader documents_;
  SignIn sign_in_;
  Scope scope_{options_, inventory_};

  // What the crawl has found.
  KnownUrls known_;
  OutlineTargets targets_;
  FoundLinks links_;
  TreeClues clues_;
  std::vector<CoverageGap> gaps_;
  std::vector<CrawlNotes::ProblemRow> sitemap_problems_;

  // What decides where it goes next.
  ByUrl<LeadState> states_;
  // By page: those of its Fingerprint, until it has been judged.
  std::unordered_map<uint32_t, std::vector<uint32_t>> phrases_;
  Requests requests_{options_, known_.urls};
  Lookahead lookahead_{options_, scope_, known_.urls, states_, requests_};
  Leads leads_{known_.urls, options_.max_depth.has_value()};
  Novelty novelty_;
  Traps traps_;
  CopyFinder copies_{known_, states_, scope_, traps_, documents_};
  TwinOrigins twins_{known_, scope_};
  SitemapSearch sitemaps_{options_, scope_};
  FollowUps follow_ups_{options_, scope_, known_, links_, states_, sign_in_.has_secrets};

  Stage stage_ = Stage::kStarts;
  size_t pages_ = 0;             // Those that count toward --max-pages.
  std::vector<UrlId> unjudged_;  // The pages of this round.
  // The pages with a parameter whose bare address has not been tried.
  std::vector<UrlId> variants_;
  std::vector<UrlId> witnesses_;  // The first few pages, which show whether the sign-in has held.
  bool heeds_noindex_ = true;
  bool has_sought_sitemaps_ = false;
};

}  // namespace sitepath
