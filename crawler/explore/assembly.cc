#include "crawler/explore/assembly.h"

#include <algorithm>

namespace sitepath {
namespace {

class Assembler {
 public:
  Assembler(const KnownUrls& known, FoundLinks& links, const Scope& scope, bool is_folder)
      : known_(known),
        links_(links),
        scope_(scope),
        is_folder_(is_folder),
        pages_(known.urls.size(), kNoPage) {
    std::erase_if(links.all,
                  [&](const LinkDraft& link) { return !known.by_url[link.source].is_admitted; });
    for (const UrlId url : known.ids()) destinations_.push_back(page_behind(url));
  }

  AssembledSite run(TreeClues clues) {
    GraphDraft& draft = site_.draft;
    draft.pages.reserve(known_.urls.size());
    for (const UrlId start : known_.starts) draft.roots.push_back(page_for(start));
    for (const uint32_t root : draft.roots) draft.pages[root].internal = true;
    for (const UrlId url : known_.ids()) {
      const KnownUrl& entry = known_.by_url[url];
      if (entry.is_listed || entry.is_named || known_.is_page(url)) page_for(url);
      if (entry.is_in_sitemap) draft.pages[page_for(url)].standing.is_in_sitemap = true;
    }
    add_links();
    for (const UrlId url : known_.ids()) {
      const UrlId original = known_.by_url[url].copy_of;
      if (original.exists()) draft.pages[pages_[url]].standing.copy_of = PageId(pages_[original]);
    }
    draft.clues = std::move(clues);
    renumber_clues();
    take_notes();
    draft.urls = known_.urls;
    draft.values = known_.values;
    return std::move(site_);
  }

 private:
  static constexpr uint32_t kNoPage = ~uint32_t{0};

  UrlId page_behind(UrlId url) const {
    const UrlId end = known_.destination(url);
    if (!end.exists()) return url;
    return known_.by_url[end].stands_for.exists() ? known_.by_url[end].stands_for : end;
  }

  uint32_t page_for(UrlId linked) {
    const UrlId url = destinations_[linked];
    if (pages_[url] != kNoPage) return pages_[url];
    const VisitSummary& answer = known_.by_url[url].answer;
    const std::string& problem = known_.problem_of(url).kind;
    site_.draft.pages.push_back({url,
                                 answer.status,
                                 scope_.contains(known_.urls[url]),
                                 answer.document,
                                 {.is_noindex = answer.is_noindex,
                                  .has_failed = problem == FetchProblem::kRedirectLoop ||
                                                problem == FetchProblem::kError}});
    return pages_[url] = static_cast<uint32_t>(site_.draft.pages.size() - 1);
  }

  void add_links() {
    GraphDraft& draft = site_.draft;
    draft.links = std::move(links_.all);
    for (LinkDraft& link : draft.links) {
      if (destinations_[link.target] != link.target &&
          known_.is_redirected(UrlId(link.target), is_folder_))
        link.kind.set_redirected();
      link.source = page_for(UrlId(link.source));
      link.target = page_for(UrlId(link.target));
    }
    std::erase_if(draft.links, [](const LinkDraft& link) { return link.source == link.target; });
    draft.texts = std::move(links_.texts);
    for (const auto& [page, related] : links_.related) {
      for (const UrlId url : related) {
        if (pages_[page] != kNoPage && pages_[destinations_[url]] != kNoPage &&
            known_.by_url[page].is_admitted)
          draft.mentions.emplace_back(pages_[page], pages_[destinations_[url]]);
      }
    }
  }

  void renumber_clues() {
    TreeClues& clues = site_.draft.clues;
    std::erase_if(clues.pages, [&](const TreeClues::Page& page) {
      return !known_.is_page(UrlId(page.address)) || destinations_[page.address] != page.address;
    });
    for (const UrlId url : destinations_)
      clues.page_at.push_back(pages_[url] == kNoPage ? PageId::none() : PageId(pages_[url]));
  }

  void take_notes() {
    CrawlNotes& notes = site_.notes;
    for (const UrlId id : known_.ids()) {
      const KnownUrl& entry = known_.by_url[id];
      const VisitSummary& answer = entry.answer;
      const std::string_view url = known_.urls[id];
      if (known_.is_redirected(id, is_folder_))
        notes.redirects.push_back(
            {std::string(url), std::string(known_.urls[answer.redirect]), answer.status});
      if (destinations_[id] != id && pages_[destinations_[id]] != kNoPage)
        site_.draft.aliases.emplace_back(url, pages_[destinations_[id]]);
      if (pages_[id] == kNoPage && !entry.stands_for.exists()) continue;
      site_.held_addresses += entry.is_held ? 1 : 0;
      site_.folded_addresses += entry.stands_for.exists() ? 1 : 0;
      if (answer.document != 0) notes.contents.push_back({answer.document, answer.content_hash});
      if (const FetchProblem& problem = known_.problem_of(id); !problem.kind.empty())
        notes.problems.push_back({problem.kind, std::string(url), problem.detail});
    }
    for (const auto& [page, hrefs] : links_.invalid) {
      if (!known_.by_url[page].is_admitted) continue;
      for (const std::string& href : hrefs)
        notes.problems.push_back(
            {FetchProblem::kInvalidLink, std::string(known_.urls[page]), href});
    }
    std::ranges::sort(notes.contents, {}, &CrawlNotes::Content::document);
  }

  const KnownUrls& known_;
  FoundLinks& links_;
  const Scope& scope_;
  bool is_folder_;
  std::vector<UrlId> destinations_;
  std::vector<uint32_t> pages_;  // By URL: its place in the draft.
  AssembledSite site_;
};

}  // namespace

AssembledSite assemble(const KnownUrls& known, FoundLinks links, TreeClues clues,
                       const Scope& scope, bool is_folder) {
  return Assembler(known, links, scope, is_folder).run(std::move(clues));
}

}  // namespace sitepath
