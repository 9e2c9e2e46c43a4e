#include "crawler/inspect/not_found_page.h"

#include <fmt/core.h>

#include "base/sorted.h"
#include "crawler/explore/address_shape.h"
#include "graph/url.h"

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

}  // namespace

std::optional<Task> NotFoundPage::begin() {
  for (const UrlId start : findings_.starts) {
    const std::string& root = findings_.urls[findings_.destination(start)];
    sound_keys_.push_back(key_without_parameters(root));
    sound_keys_.push_back(key_without_parameters(directory_of(root)));
  }
  // The job may include only some directories, so this takes the shallowest that has a page.
  std::string url;
  for (const UrlId page : findings_.ids()) {
    if (!findings_.is_page(page)) continue;
    std::string candidate = std::string(directory_of(findings_.urls[page])).append(kUnknownName);
    const bool is_better = url.empty() || candidate.size() < url.size() ||
                           (candidate.size() == url.size() && candidate < url);
    if (is_better && scope_.contains(candidate)) url = std::move(candidate);
  }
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
  }
  return std::nullopt;
}

void NotFoundPage::learn(const Visit& visit, const Outline& outline) {
  const bool was_redirected = asked_.size() > 1;
  if (outline.asks_for_password && was_redirected) {
    doubt_ = "an unknown address leads to a sign-in form, as a page for members would";
  } else if (outline.has_scripts && outline.fingerprint.words < kFewestWordsWithoutShell &&
             outline.links.empty()) {
    doubt_ = "every address answers with a page that only scripts fill in";
  } else {
    identity_ = identity_of(outline, visit.content_hash);
    gist_ = outline.gist;
    if (was_redirected) sound_keys_.push_back(key_without_parameters(visit.task.url));
  }
}

bool NotFoundPage::is_shown_for(UrlId linked, UrlId reached) const {
  const Answered& answer = findings_.by_url[reached].answer;
  if (!exists() || !findings_.is_page(reached) ||
      (answer.identity != identity_ && answer.gist != gist_))
    return false;
  return !contains(sound_keys_, key_without_parameters(findings_.urls[linked]));
}

}  // namespace sitepath
