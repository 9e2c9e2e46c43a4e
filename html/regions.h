// Decides which region of a page an element belongs to. In order of precedence: the job's own
// rules, the element's ARIA role, its tag, and the words of its class and id.
#pragma once

#include <vector>

#include "html/options.h"
#include "html/parse/events.h"
#include "html/selector.h"

namespace sitepath {

// It fills a whole word, so that it is passed in a register and not put together from its bytes.
struct alignas(4) Placement {
  Region region = Region::kContent;
  bool in_article = false;  // Here a <header> heads the text, not the site.
  bool in_main = false;     // Inside what the page marks as the main content.
};

class RegionFinder {
 public:
  explicit RegionFinder(const std::vector<RegionRule>& rules);

  Placement place(const Element& element, Placement parent) const;

 private:
  std::vector<std::pair<Selector, Region>> rules_;
};

}  // namespace sitepath
