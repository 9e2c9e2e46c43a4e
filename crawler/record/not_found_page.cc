#include "crawler/record/not_found_page.h"

#include <fmt/core.h>

#include <algorithm>

#include "base/sorted.h"
#include "crawler/address_shape.h"
#include "graph/url.h"
#include "html/page.h"

namespace sitepath {
namespace {

// It is always the same, so that a stopped crawl finds its answer in the log, and an owner who
// reads the server's log can tell what it is.
constexpr std::string_view kUnknownName = "sitepath-expects-no-page-here";
constexpr size_t kMostUnknownHops = 5;
// With scripts and fewer words than this, a page is a shell that the browser fills in.
constexpr uint32_t kFewestWordsWithoutShell = 3;

std::string key_without_parameters(std::string_view url) {
  return twin_key(without_parameters(url));
}

std::string unknown_address_beside(std::string_view page) {
  const std::string_view route = route_of(page);
  const size_t sign = route.starts_with("#!/") ? 3 : 2;
  const std::string_view start =
      route.empty() ? directory_of(page) : page.substr(0, without_fragment(page).size() + sign);
  return std::string(start).append(kUnknownName);
}

}  // namespace

// A server and a router each have their own answer to an unknown address, so this gives the pages
// of the one that has more. A route that shows just what its document does is no sign of a router.
std::vector<UrlId> NotFoundPage::pages_to_ask_beside() {
  std::vector<UrlId> served;
  std::vector<UrlId> routed;
  for (const UrlId page : known_.ids()) {
    if (!known_.is_page(page)) continue;
    const std::string_view url = known_.urls[page];
    const UrlId document = known_.find(without_fragment(url));
    if (document == page) {
      served.push_back(page);
    } else if (!known_.is_page(document) ||
               known_.by_url[document].answer.identity != known_.by_url[page].answer.identity) {
      routed.push_back(page);
    }
  }
  const bool asks_router = routed.size() >= served.size();
  if (asks_router ? served.size() > 1 : !routed.empty())
    partial_doubt_ =
        fmt::format("the site has routes as well as other pages, and only an unknown {} was tried",
                    asks_router ? "route" : "path");
  return asks_router ? routed : served;
}

std::optional<Task> NotFoundPage::begin() {
  for (const UrlId start : known_.starts) {
    const std::string_view root = known_.urls[known_.destination(start)];
    sound_keys_.push_back(key_without_parameters(root));
    // The top often redirects to a language's pages, and so does every unknown address.
    sound_keys_.push_back(key_without_parameters(known_.urls[start]));
    sound_keys_.push_back(key_without_parameters(std::string(origin_of(root)) + "/"));
    sound_keys_.push_back(key_without_parameters(directory_of(root)));
  }
  const std::vector<UrlId> pages = pages_to_ask_beside();
  // The job may include only some directories, so this takes the shallowest that has a page.
  std::string url;
  for (const UrlId page : pages) {
    std::string candidate = unknown_address_beside(known_.urls[page]);
    const bool is_better = url.empty() || std::pair(candidate.size(), std::string_view(candidate)) <
                                              std::pair(url.size(), std::string_view(url));
    if (is_better && scope_.contains(candidate)) url = std::move(candidate);
  }
  // A router may show its first view for any route that it lacks.
  if (!route_of(url).empty()) sound_keys_.push_back(key_without_parameters(without_fragment(url)));
  if (url.empty()) {
    doubt_ = "--include and --exclude leave no unknown address to ask for";
    return std::nullopt;
  }
  return Task{Task::Kind::kUnknownPage, asked_.emplace_back(std::move(url))};
}

std::optional<Task> NotFoundPage::record(const Visit& visit, const Outline* outline) {
  const std::string& next =
      outline != nullptr && !outline->refresh.empty() ? outline->refresh : visit.location;
  if (!next.empty()) {
    if (asked_.size() <= kMostUnknownHops && !contains(asked_, next) &&
        scope_.is_on_site_host(next) && !scope_.excludes(next))
      return Task{Task::Kind::kUnknownPage, asked_.emplace_back(next)};
    doubt_ = fmt::format("an unknown address redirects to {}, which was not asked for", next);
  } else if (outline != nullptr && visit.status == 200) {
    learn(visit, *outline);
  } else if (visit.status == 0) {
    doubt_ = "what the site shows for an unknown address is not known: " + visit.problem.detail;
  } else if (visit.failed || visit.status / 100 == 2) {
    doubt_ = fmt::format("an unknown address answers {}, and with no page to know others by",
                         visit.status);
  }
  return std::nullopt;
}

void NotFoundPage::learn(const Visit& visit, const Outline& outline) {
  const bool was_redirected = asked_.size() > 1;
  if (outline.asks_for_password && was_redirected) {
    doubt_ = "an unknown address leads to a sign-in form, as a page for members would";
    return;
  }
  is_page_ = true;
  if (outline.has_scripts && outline.fingerprint.words < kFewestWordsWithoutShell &&
      outline.links.empty()) {
    doubt_ = "every address answers with a page that only scripts fill in";
  } else if ((!visit.problem.kind.empty() ||
              outline.script_notes.may_lack_content(origin_of(visit.task.url), outline.words)) &&
             !says_not_found(outline.title + " " + outline.heading)) {
    doubt_ = "the page for an unknown address could not be rendered whole";
  } else {
    identity_ = identity_of(outline, visit.content_hash);
    gist_ = outline.gist;
    heading_ = outline.heading;
    const auto has_title = [&](UrlId start) {
      return known_.title_of(known_.destination(start)) == outline.title;
    };
    if (std::ranges::none_of(known_.starts, has_title)) title_ = outline.title;
    if (was_redirected) sound_keys_.push_back(key_without_parameters(visit.task.url));
  }
}

bool NotFoundPage::resembles(UrlId page) const {
  return !title_.empty() && known_.title_of(page) == title_ && known_.heading_of(page) == heading_;
}

bool NotFoundPage::is_shown_for(UrlId linked, UrlId reached) const {
  if (identity_ == 0 || !known_.is_page(reached)) return false;
  const VisitSummary& answer = known_.by_url[reached].answer;
  // A page that suggests others differs each time, but its title or heading still owns up.
  const bool is_alike = answer.identity == identity_ || answer.gist == gist_ ||
                        (resembles(reached) && says_not_found(title_ + " " + heading_));
  return is_alike && !contains(sound_keys_, key_without_parameters(known_.urls[linked]));
}

}  // namespace sitepath
