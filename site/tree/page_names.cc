#include <fmt/core.h>

#include <algorithm>
#include <unordered_map>

#include "base/ascii.h"
#include "base/cue_words.h"
#include "base/pattern.h"
#include "base/unicode.h"
#include "base/words.h"
#include "graph/percent.h"
#include "graph/url.h"
#include "site/tree/signs.h"

namespace sitepath {
namespace {

// A text that is used for more pages than this, such as "Class" or "English", is the name of none.
constexpr uint32_t kMostNamesakes = 8;

// Whether the text says where a link goes from here, and not what is there.
bool is_direction(std::string_view folded) {
  static const Pattern direction = Pattern::regex(
      R"(^[^\pL]*$|^[^\pL\pN]*)" + pattern_for(Cue::kDirectionPattern) + R"([^\pL\pN]*$|)" +
      R"(^[^\pL\pN]*)" + pattern_for(Cue::kDirectionStartPattern) + R"(\b|)" + R"(^[«‹←]|[»›→]$)");
  return direction.matches(folded);
}

// Removes what most titles begin or end with, as in "Soups | Garden" and "Vec (Rust 1.63)".
class TitleTrimmer {
 public:
  explicit TitleTrimmer(const Survey& survey)
      : enough_(std::clamp<size_t>(survey.pages().size() / 3, 2, 12)) {
    for (const PageId page : survey.pages()) {
      const std::string_view title = survey.graph().titles[page];
      const auto [first, last] = outer_separators(title);
      if (first == std::string_view::npos) continue;
      ++beginnings_[title.substr(0, first)];
      ++endings_[title.substr(last)];
    }
  }

  std::string_view trimmed(std::string_view title) const {
    const auto [first, last] = outer_separators(title);
    if (first == std::string_view::npos) return title;
    const size_t beginnings = beginnings_.at(title.substr(0, first));
    const size_t endings = endings_.at(title.substr(last));
    if (std::max(beginnings, endings) < enough_) return title;
    if (endings >= beginnings) return title.substr(0, last);
    // What is in brackets is no name by itself.
    if (title.substr(first).starts_with(" (")) return title;
    return title.substr(std::min(title.find(' ', first + 1), title.size() - 1) + 1);
  }

 private:
  static std::pair<size_t, size_t> outer_separators(std::string_view title) {
    size_t first = std::string_view::npos;
    size_t last = 0;
    for (const std::string_view separator :
         {" | ", " – ", " — ", " - ", " · ", " • ", " :: ", " » ", " / ", ": ", " ("}) {
      const size_t at = title.find(separator);
      if (at == std::string_view::npos || at == 0) continue;
      if (separator != " (") first = std::min(first, at);
      last = std::max(last, title.rfind(separator));
    }
    return {last == 0 ? std::string_view::npos : std::min(first, last), last};
  }

  size_t enough_;
  std::unordered_map<std::string_view, size_t> beginnings_;
  std::unordered_map<std::string_view, size_t> endings_;
};

class Namer {
 public:
  explicit Namer(const Survey& survey) : survey_(survey), graph_(survey.graph()), titles_(survey) {
    for (const PageId page : survey.pages()) {
      ++heading_uses_[survey.heading(page)];
      ++title_uses_[titles_.trimmed(graph_.titles[page])];
      count_menu_links(page);
      count_own_crumbs(page);
    }
    count_linked_crumbs();
    merge_votes();
  }

  std::string name_of(PageId page) const {
    if (const std::string_view called = called_by_menus(page); !called.empty())
      return std::string(called);
    const std::string_view heading = survey_.heading(page);
    const std::string_view title = titles_.trimmed(graph_.titles[page]);
    // On some sites the first heading of every page is the site's name.
    const bool is_shared = heading_uses_.at(heading) > 2 * title_uses_.at(title) && !title.empty();
    if (!heading.empty() && !is_shared) return std::string(heading);
    if (!title.empty()) return std::string(title);
    const std::string_view address = trim(path_and_query_of(graph_.urls[page]), "/");
    return address.empty() ? std::string(host_of(graph_.urls[page]))
                           : to_valid_utf8(percent_decode(address.substr(address.rfind('/') + 1)));
  }

 private:
  struct Vote {
    PageId page;
    uint32_t text;
    uint64_t weight;
  };

  // Breadcrumbs are among these links, where they are marked as navigation.
  void count_menu_links(PageId page) {
    std::map<SpellingId, uint64_t> weights;
    graph_.links.for_each_in(page, [&](LinkId link, PageId, ClassId) {
      const Region region = graph_.kinds[link].region();
      if (region != Region::kContent)
        weights[graph_.link_spellings[link]] += region == Region::kNav ? 4 : 3;
    });
    for (const auto& [spelling, weight] : weights)
      votes_.push_back({page, texts_.intern(graph_.spellings[spelling]), weight});
  }

  // The last crumb of a trail is the page's own, and is seldom a link.
  void count_own_crumbs(PageId page) {
    for (const uint32_t list : survey_.lists_of(page)) {
      if (survey_.kind_of(list) != ListKind::kBreadcrumbs || survey_.holders_of(list) > 1) continue;
      std::string own;
      for (Survey::Item& item : survey_.items_of(list)) {
        if (!item.is_link || item.page.exists()) own = item.is_link ? "" : std::move(item.text);
      }
      if (!own.empty()) votes_.push_back({page, texts_.intern(own), 4});
    }
  }

  void count_linked_crumbs() {
    for (uint32_t list = 0; list < survey_.list_count(); ++list) {
      const ListKind kind = survey_.kind_of(list);
      if (survey_.holders_of(list) == 0 ||
          (kind != ListKind::kBreadcrumbs && kind != ListKind::kArrowTrail &&
           kind != ListKind::kAboveHeading))
        continue;
      for (const Survey::Item& item : survey_.items_of(list)) {
        if (item.page.exists() && !item.is_part)
          votes_.push_back(
              {item.page, texts_.intern(item.text), uint64_t{4} * survey_.holders_of(list)});
      }
    }
  }

  // Leaves one vote for each page and text, in order of page.
  void merge_votes() {
    const auto key = [](const Vote& vote) { return std::pair(vote.page, vote.text); };
    std::sort(votes_.begin(), votes_.end(),
              [&](const Vote& a, const Vote& b) { return key(a) < key(b); });
    std::vector<Vote> merged;
    namesakes_.resize(texts_.size());
    for (const Vote& vote : votes_) {
      if (!merged.empty() && key(merged.back()) == key(vote)) {
        merged.back().weight += vote.weight;
      } else {
        ++namesakes_[merged.emplace_back(vote).text];
      }
    }
    votes_ = std::move(merged);
  }

  std::string_view called_by_menus(PageId page) const {
    constexpr size_t kLongestName = 100;
    const auto votes = std::ranges::equal_range(votes_, page, {}, &Vote::page);
    if (votes.empty()) return {};
    const std::string own =

        fmt::format(" {} | {} ", folded_words(survey_.heading(page)),
                    folded_words(graph_.titles[page]));
    std::string_view best;
    uint64_t most = 0;
    for (const Vote& vote : votes) {
      const std::string_view text = texts_[vote.text];
      if (text.size() > kLongestName || namesakes_[vote.text] > kMostNamesakes) continue;

      // A name that the page also gives itself wins against one that is only a little commoner.
      const bool is_own = own.find(" " + folded_words(text) + " ") != std::string::npos;
      const uint64_t weight = vote.weight * (is_own ? 2 : 1);
      if (text != survey_.heading(page) && is_direction(fold_case(text))) continue;
      if (text.empty() || std::pair(weight, text.size()) <= std::pair(most, best.size())) continue;
      most = weight;
      best = text;
    }
    return best;
  }

  const Survey& survey_;
  const Graph& graph_;
  TitleTrimmer titles_;
  std::unordered_map<std::string_view, size_t> heading_uses_;
  std::unordered_map<std::string_view, size_t> title_uses_;
  Interner texts_;
  std::vector<Vote> votes_;
  std::vector<uint32_t> namesakes_;  // By text: how many pages it is used for.
};

}  // namespace

std::vector<std::string> name_pages(const Survey& survey, const PageRoles& roles,
                                    const std::map<PageId, std::string>& given) {
  const Namer namer(survey);
  std::vector<std::string> names;
  names.reserve(survey.pages().size());
  for (const PageId page : survey.pages()) {
    const PageId first = roles.first_pages[page];
    const auto known = given.find(first);
    std::string& name =
        names.emplace_back(known != given.end() ? known->second : namer.name_of(first));
    if (first == page) continue;
    name += roles.page_numbers[page] == 0 ? ", continued"
                                          : fmt::format(", page {}", roles.page_numbers[page]);
  }
  return names;
}

}  // namespace sitepath
