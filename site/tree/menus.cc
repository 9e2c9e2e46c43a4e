#include <algorithm>

#include "base/cue_words.h"
#include "base/sorted.h"
#include "base/words.h"
#include "site/tree/folders.h"
#include "site/tree/signs.h"
#include "site/tree/votes.h"

namespace sitepath {
namespace {

// These head a menu as a whole, and not a part of the site.
bool names_the_menu(std::string_view heading) {
  const std::string words = folded_words(heading);
  return words.empty() || is_cue(Cue::kMenuCaption, words);
}

class MenuReader {
 public:
  MenuReader(const Survey& survey, const PageRoles& roles) : survey_(survey), roles_(roles) {}

  MenuClaims run() && {
    for (uint32_t list = 0; list < survey_.list_count(); ++list) {
      const ListKind kind = survey_.kind_of(list);
      if ((kind == ListKind::kMenu || kind == ListKind::kContents) && survey_.holders_of(list) > 0)
        read(list);
    }
    found_.claims = votes_.by_majority();
    for (Claim& claim : found_.claims) claim.evidence = Evidence::kMenu;
    keep_steady_headings();
    return std::move(found_);
  }

 private:
  using Items = std::vector<Survey::Item>;

  void read(uint32_t list) {
    Items items = survey_.items_of(list);
    if (std::ranges::all_of(items,
                            [](const Survey::Item& item) { return item.parent == Survey::kTop; }))
      return;
    for (Survey::Item& item : items) {
      if (item.page.exists() && roles_.is_later_page(item.page)) item.page = PageId::none();
    }
    const bool is_menu = survey_.kind_of(list) == ListKind::kMenu;
    const uint32_t holders = survey_.holders_of(list);
    // A menu that only one page shows may be about that page, as a row of tabs is.
    if (is_menu && holders > 1) find_pages_of_headings(items);

    std::vector<PageId> parents(items.size(), PageId::none());  // The nearest page above each item.
    for (size_t i = 0; i < items.size(); ++i) {
      const Survey::Item& item = items[i];
      if (item.parent == Survey::kTop) continue;
      const PageId above = items[item.parent].page;
      parents[i] = above.exists() ? above : parents[item.parent];
      if (!parents[i].exists() || !item.page.exists() || item.is_part) continue;
      // A menu of years and months, or of letters, lists pages as its archives would.
      if (roles_.roles[parents[i]] != Role::kOrdinary && roles_.roles[item.page] == Role::kOrdinary)
        continue;
      votes_.add(item.page, parents[i], holders);
      found_.order.emplace_back(item.page, parents[i]);
    }
    if (is_menu) note_headings(items, holders);
  }

  // A heading often has its page as its first child: one of the same name, or one that stands for
  // the folder of the others. And a heading without a page may link to its first child.
  void find_pages_of_headings(Items& items) {
    std::vector<std::vector<size_t>> children(items.size());
    for (size_t i = 0; i < items.size(); ++i) {
      if (items[i].parent != Survey::kTop) children[items[i].parent].push_back(i);
    }
    for (size_t i = 0; i < items.size(); ++i) {
      Survey::Item& heading = items[i];
      if (children[i].empty()) continue;
      const Survey::Item& first = items[children[i][0]];
      if (!first.page.exists() || first.is_part ||
          (heading.page.exists() && heading.page != first.page))
        continue;
      const bool stands_for_it = survey_.heading(first.page) == heading.text ||
                                 holds_the_others(first.page, items, children[i]);
      heading.page = stands_for_it && !survey_.is_root(first.page) ? first.page : PageId::none();
      if (heading.page.exists() && !names_the_menu(heading.text))
        found_.names.try_emplace(heading.page, heading.text);
    }
  }

  bool holds_the_others(PageId first, const Items& items, std::span<const size_t> siblings) const {
    const Strings& urls = survey_.graph().urls;
    const std::string folder = own_folder_of(urls[first]);
    size_t inside = 0;
    for (const size_t sibling : siblings.subspan(1)) {
      if (!items[sibling].page.exists()) continue;
      if (!urls[items[sibling].page].starts_with(folder)) return false;
      ++inside;
    }
    return inside > 0;
  }

  void note_headings(const Items& items, uint32_t holders) {
    // Going backwards, the pages below an item are known before it hands them to its parent.
    std::vector<std::vector<uint32_t>> below(items.size());
    for (size_t i = items.size(); i-- > 0;) {
      const Survey::Item& item = items[i];
      if (item.page.exists()) {
        below[i].assign(item.is_part ? 0 : 1, item.page);
      } else if (!below[i].empty() && !names_the_menu(item.text)) {
        sort_unique(below[i]);
        const std::string above = item.parent == Survey::kTop ? "" : items[item.parent].text;
        sightings_[{item.text, above}][below[i]] += holders;
      }
      if (item.parent != Survey::kTop)
        below[item.parent].insert(below[item.parent].end(), below[i].begin(), below[i].end());
    }
  }

  // A heading such as "Previous topic" has other pages below it on every page that shows it.
  void keep_steady_headings() {
    for (const auto& [names, variants] : sightings_) {
      uint64_t total = 0;
      for (const auto& [pages, count] : variants) total += count;
      for (const auto& [pages, count] : variants) {
        if (2 * count > total) found_.headings.push_back({names.first, names.second, pages});
      }
    }
  }

  const Survey& survey_;
  const PageRoles& roles_;
  Votes votes_;
  // By a heading and the item above it: how many pages show it with each set of pages below it.
  std::map<std::pair<std::string, std::string>, std::map<std::vector<uint32_t>, uint64_t>>
      sightings_;
  MenuClaims found_;
};

}  // namespace

MenuClaims read_menus(const Survey& survey, const PageRoles& roles) {
  return MenuReader(survey, roles).run();
}

}  // namespace sitepath
