#include "crawler/inspect/not_found_page.h"

#include <fmt/core.h>

#include <algorithm>

#include "base/ascii.h"
#include "base/sorted.h"
#include "crawler/explore/address_shape.h"
#include "crawler/html/rendered_page.h"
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
    const std::string_view root = findings_.urls[findings_.destination(start)];
    sound_keys_.push_back(key_without_parameters(root));
    // The top often redirects to a language's pages, and so does every unknown address.
    sound_keys_.push_back(key_without_parameters(findings_.urls[start]));
    sound_keys_.push_back(key_without_parameters(std::string(origin_of(root)) + "/"));
    sound_keys_.push_back(key_without_parameters(directory_of(root)));
  }
  // The job may include only some directories, so this takes the shallowest that has a page.
  // Where pages are routes, it is a route that the site may lack, and the server knows nothing of
  // it.
  const auto rank = [](std::string_view address) {
    return std::tuple(route_of(address).empty(), address.size(), address);
  };
  std::string url;
  for (const UrlId page : findings_.ids()) {
    if (!findings_.is_page(page)) continue;
    const std::string_view known = findings_.urls[page];
    const std::string_view route = route_of(known);
    const size_t sign = route.starts_with("#!/") ? 3 : 2;
    std::string candidate =
        route.empty() ? std::string(directory_of(known))
                      : std::string(without_fragment(known)).append(route.substr(0, sign));
    candidate += kUnknownName;
    if ((url.empty() || rank(candidate) < rank(url)) && scope_.contains(candidate))
      url = std::move(candidate);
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
  } else {
    identity_ = identity_of(outline, visit.content_hash);
    gist_ = outline.gist;
    heading_ = outline.heading;
    const auto has_title = [&](UrlId start) {
      return findings_.title_of(findings_.destination(start)) == outline.title;
    };
    if (std::ranges::none_of(findings_.starts, has_title)) title_ = outline.title;
    if (was_redirected) sound_keys_.push_back(key_without_parameters(visit.task.url));
  }
}

bool NotFoundPage::resembles(UrlId page) const {
  return !title_.empty() && findings_.title_of(page) == title_ &&
         findings_.heading_of(page) == heading_;
}

bool NotFoundPage::is_shown_for(UrlId linked, UrlId reached) const {
  if (identity_ == 0 || !findings_.is_page(reached)) return false;
  const Answered& answer = findings_.by_url[reached].answer;
  // A page that suggests others differs each time, but its title or heading still owns up.
  const bool is_alike = answer.identity == identity_ || answer.gist == gist_ ||
                        (resembles(reached) && says_not_found(title_ + " " + heading_));
  return is_alike && !contains(sound_keys_, key_without_parameters(findings_.urls[linked]));
}

}  // namespace sitepath
