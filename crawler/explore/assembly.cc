#include "crawler/explore/assembly.h"

#include <algorithm>

#include "base/sorted.h"

namespace sitepath {
namespace {

class Assembler {
 public:
  Assembler(Findings& findings, const Scope& scope, const ScopeOptions& options)
      : findings_(findings),
        scope_(scope),
        is_folder_(options.is_folder),
        pages_(findings.urls.size(), kNoPage) {
    std::erase_if(findings.links,
                  [&](const LinkDraft& link) { return !findings.by_url[link.source].is_admitted; });
    for (const UrlId url : findings.ids()) {
      Finding& finding = findings.by_url[url];
      if (finding.is_admitted) continue;
      finding.answer = {};
      if (const auto refusal = findings.refusals.find(url); refusal != findings.refusals.end())
        findings.set_problem(url, std::move(refusal->second));
    }
    for (const UrlId url : findings.ids()) destinations_.push_back(page_behind(url));
  }

  AssembledSite run() {
    GraphDraft& draft = site_.draft;
    draft.pages.reserve(findings_.urls.size());
    for (const UrlId start : findings_.starts) draft.roots.push_back(page_for(start));
    for (const uint32_t root : draft.roots) draft.pages[root].internal = true;
    for (const UrlId url : findings_.ids()) {
      const Finding& finding = findings_.by_url[url];
      if (finding.is_listed || finding.is_named || findings_.is_page(url)) page_for(url);
      if (finding.is_in_sitemap) draft.pages[page_for(url)].standing.is_in_sitemap = true;
    }
    add_links();
    for (const UrlId url : findings_.ids()) {
      const UrlId original = findings_.by_url[url].copy_of;
      if (original.exists()) draft.pages[pages_[url]].standing.copy_of = PageId(pages_[original]);
    }
    draft.gaps = std::move(findings_.gaps);
    take_clues();
    take_notes();
    draft.urls = std::move(findings_.urls);
    draft.page_texts = std::move(findings_.page_texts);
    return std::move(site_);
  }

 private:
  static constexpr uint32_t kNoPage = ~uint32_t{0};

  UrlId page_behind(UrlId url) {
    const UrlId end = findings_.destination(url);
    if (!end.exists()) {
      findings_.set_problem(url, {Problem::kRedirectLoop, "its redirects go round in a loop"});
      return url;
    }
    return findings_.by_url[end].stands_for.exists() ? findings_.by_url[end].stands_for : end;
  }

  uint32_t page_for(UrlId linked) {
    const UrlId url = destinations_[linked];
    if (pages_[url] != kNoPage) return pages_[url];
    const Answered& answer = findings_.by_url[url].answer;
    const std::string& problem = findings_.problem_of(url).kind;
    // A URL in a loop is a node, so that links to it can be found, but it has no content.
    const bool loops = problem == Problem::kRedirectLoop;
    PageDraft& page = site_.draft.pages.emplace_back(PageDraft{
        url,
        loops ? 0 : answer.content_type,
        answer.texts,
        answer.status,
        scope_.contains(findings_.urls[url]),
        answer.document,
        {.is_noindex = answer.is_noindex, .has_failed = loops || problem == Problem::kError}});
    if (answer.status / 100 == 2 && answer.length)
      page.bytes = static_cast<int64_t>(*answer.length);
    return pages_[url] = static_cast<uint32_t>(site_.draft.pages.size() - 1);
  }

  void add_links() {
    GraphDraft& draft = site_.draft;
    draft.links = std::move(findings_.links);
    for (LinkDraft& link : draft.links) {
      if (destinations_[link.target] != link.target &&
          findings_.is_redirected(UrlId(link.target), is_folder_))
        link.kind.set_redirected();
      link.source = page_for(UrlId(link.source));
      link.target = page_for(UrlId(link.target));
    }
    std::erase_if(draft.links, [](const LinkDraft& link) { return link.source == link.target; });
    draft.texts = std::move(findings_.texts);
    for (const auto& [page, related] : findings_.related) {
      for (const UrlId url : related) {
        if (pages_[page] != kNoPage && pages_[destinations_[url]] != kNoPage &&
            findings_.by_url[page].is_admitted)
          draft.mentions.emplace_back(pages_[page], pages_[destinations_[url]]);
      }
    }
  }

  void take_clues() {
    TreeClues& clues = site_.draft.clues = std::move(findings_.clues);
    std::erase_if(clues.pages, [&](const TreeClues::Page& page) {
      return !findings_.is_page(UrlId(page.address)) || destinations_[page.address] != page.address;
    });
    for (const UrlId url : destinations_)
      clues.page_at.push_back(pages_[url] == kNoPage ? PageId::none() : PageId(pages_[url]));
  }

  void take_notes() {
    CrawlNotes& notes = site_.notes;
    notes.problems = std::move(findings_.other_problems);
    for (const UrlId id : findings_.ids()) {
      const Finding& finding = findings_.by_url[id];
      const Answered& answer = finding.answer;
      const std::string_view url = findings_.urls[id];
      if (findings_.is_redirected(id, is_folder_))
        notes.redirects.push_back(
            {std::string(url), std::string(findings_.urls[answer.redirect]), answer.status});
      if (destinations_[id] != id && pages_[destinations_[id]] != kNoPage)
        site_.draft.aliases.emplace_back(url, pages_[destinations_[id]]);
      if (pages_[id] == kNoPage && !finding.stands_for.exists()) continue;
      site_.held_addresses += finding.is_held ? 1 : 0;
      site_.folded_addresses += finding.stands_for.exists() ? 1 : 0;
      if (answer.document != 0) notes.contents.push_back({answer.document, answer.content_hash});
      if (const Problem& problem = findings_.problem_of(id); !problem.kind.empty())
        notes.problems.push_back({problem.kind, std::string(url), problem.detail});
    }
    for (const auto& [page, hrefs] : findings_.invalid_links) {
      if (!findings_.by_url[page].is_admitted) continue;
      for (const std::string& href : hrefs)
        notes.problems.push_back({Problem::kInvalidLink, std::string(findings_.urls[page]), href});
    }
    std::ranges::sort(notes.contents, {}, &CrawlNotes::Content::document);
    sort_unique(notes.problems);
  }

  Findings& findings_;
  const Scope& scope_;
  bool is_folder_;
  std::vector<UrlId> destinations_;
  std::vector<uint32_t> pages_;  // By URL: its place in the draft.
  AssembledSite site_;
};

}  // namespace

AssembledSite assemble(Findings findings, const Scope& scope, const ScopeOptions& options) {
  return Assembler(findings, scope, options).run();
}

}  // namespace sitepath
