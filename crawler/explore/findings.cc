#include "crawler/explore/findings.h"

#include <algorithm>

#include "base/sorted.h"

namespace sitepath {
namespace {

class Assembler {
 public:
  Assembler(Findings& findings, const Scope& scope)
      : findings_(findings), scope_(scope), pages_(findings.urls.size(), kNoPage) {
    for (const UrlId url : Ids<UrlId>(pages_.size())) {
      const UrlId end = findings.destination(url);
      destinations_.push_back(end.exists() ? end : url);
      if (!end.exists())
        findings.by_url[url].problem = {Problem::kRedirectLoop, "its redirects go round in a loop"};
    }
  }

  AssembledSite run() {
    GraphDraft& draft = site_.draft;
    for (const UrlId start : findings_.starts) draft.roots.push_back(page_for(start));
    for (const uint32_t root : draft.roots) draft.pages[root].internal = true;
    for (const UrlId url : Ids<UrlId>(pages_.size())) {
      if (findings_.by_url[url].is_listed) page_for(url);
    }
    draft.links = std::move(findings_.links);
    for (LinkDraft& link : draft.links) {
      if (destinations_[link.target] != link.target) link.kind.set_redirected();
      link.source = page_for(UrlId(link.source));
      link.target = page_for(UrlId(link.target));
    }
    std::erase_if(draft.links, [](const LinkDraft& link) { return link.source == link.target; });
    draft.texts = std::move(findings_.texts);
    take_notes();
    return std::move(site_);
  }

 private:
  static constexpr uint32_t kNoPage = ~uint32_t{0};

  uint32_t page_for(UrlId linked) {
    const UrlId url = destinations_[linked];
    if (pages_[url] != kNoPage) return pages_[url];
    Finding& finding = findings_.by_url[url];
    // A URL in a loop is a node, so that links to it can be found, but it has no content.
    const bool loops = finding.problem.kind == Problem::kRedirectLoop;
    site_.draft.pages.push_back({findings_.urls[url], std::move(finding.title),
                                 loops ? "" : findings_.content_types[finding.content_type],
                                 finding.status, scope_.contains(findings_.urls[url]),
                                 finding.document});
    return pages_[url] = static_cast<uint32_t>(site_.draft.pages.size() - 1);
  }

  void take_notes() {
    CrawlNotes& notes = site_.notes;
    notes.problems = std::move(findings_.other_problems);
    for (const UrlId id : Ids<UrlId>(pages_.size())) {
      const Finding& finding = findings_.by_url[id];
      const std::string& url = findings_.urls[id];
      if (finding.redirect.exists())
        notes.redirects.push_back({url, findings_.urls[finding.redirect], finding.status});
      if (destinations_[id] != id && pages_[destinations_[id]] != kNoPage)
        site_.draft.aliases.emplace_back(url, pages_[destinations_[id]]);
      if (pages_[id] == kNoPage) continue;
      if (finding.document != 0)
        notes.contents.push_back({url, finding.content_hash, finding.canonical});
      if (!finding.problem.kind.empty())
        notes.problems.push_back({finding.problem.kind, url, finding.problem.detail});
    }
    std::ranges::sort(notes.contents, {}, &CrawlNotes::Content::url);
    sort_unique(notes.problems);
  }

  Findings& findings_;
  const Scope& scope_;
  std::vector<UrlId> destinations_;
  std::vector<uint32_t> pages_;  // By URL: its place in the draft.
  AssembledSite site_;
};

}  // namespace

UrlId Findings::intern(std::string_view url) {
  const UrlId id(urls.intern(url));
  if (id == by_url.size()) by_url.emplace_back();
  return id;
}

// Floyd's tortoise and hare.
UrlId Findings::destination(UrlId url) const {
  UrlId slow = url;
  for (bool moves_slow = false; by_url[url].redirect.exists(); moves_slow = !moves_slow) {
    url = by_url[url].redirect;
    if (url == slow) return UrlId::none();
    if (moves_slow) slow = by_url[slow].redirect;
  }
  return url;
}

AssembledSite assemble(Findings findings, const Scope& scope) {
  return Assembler(findings, scope).run();
}

}  // namespace sitepath
