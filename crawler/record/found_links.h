// The links of the pages that a crawl has read, between the numbers of their URLs.
#pragma once

#include <span>
#include <string>
#include <unordered_map>
#include <vector>

#include "crawler/record/known_urls.h"
#include "graph/graph_draft.h"

namespace sitepath {

// The URL that each target of a page's Outline is known by. Its links, lists and references all
// count their targets in that order.
class OutlineTargets {
 public:
  // Makes each target known, under the name that the scope gives it. The result lasts until the
  // next call.
  std::span<const UrlId> add_page(UrlId page, const Outline& outline, const Scope& scope,
                                  KnownUrls& known);

  UrlId at(UrlId page, uint32_t number) const { return targets_.at(starts_[page] + number); }
  // Whether the Outline has another spelling of it.
  bool is_renamed(UrlId page, uint32_t number) const {
    return is_renamed_.at(starts_[page] + number);
  }

 private:
  std::vector<UrlId> targets_;
  std::vector<bool> is_renamed_;
  ByUrl<uint32_t> starts_;
  BitSet<UrlId> own_names_;  // Scope::canonical() is known to leave these as they are.
};

// What becomes the graph's links.
struct FoundLinks {
  struct Stretch {
    uint32_t first = 0;
    uint32_t count = 0;
  };

  std::vector<LinkDraft> all;
  Interner texts;
  ByUrl<Stretch> stretches;                                  // The links of a page lie together.
  std::unordered_map<uint32_t, std::vector<UrlId>> related;  // By page: Outline::related.
  std::unordered_map<uint32_t, std::vector<std::string>> invalid;  // By page, as written.

  // `targets` are those of the outline.
  void add_page(UrlId page, const Outline& outline, std::span<const UrlId> targets);

  std::span<const LinkDraft> of(UrlId page) const {
    return std::span(all).subspan(stretches[page].first, stretches[page].count);
  }
  std::span<const UrlId> related_to(UrlId page) const;
};

}  // namespace sitepath
