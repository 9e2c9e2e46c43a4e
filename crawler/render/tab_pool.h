// Keeps a browser running with a few tabs, and gives each page to a free one. The browser starts
// when the first page needs it. One that dies or hangs is replaced, and the pages that it had are
// tried again.
#pragma once

#include <deque>
#include <functional>
#include <memory>
#include <optional>
#include <vector>

#include "crawler/render/tab.h"

namespace sitepath {

class TabPool {
 public:
  struct Page {
    PageTerms terms;
    Response document;
    std::function<void(PageOutcome)> on_outcome;
    int mishaps = 0;  // How often its tab or its browser was lost.
  };

  // `tools` must outlive it. `on_news` is called from another thread when advance() has something
  // to do.
  TabPool(const RenderTools& tools, BrowserOptions options, std::function<void()> on_news);

  void add(Page page) { waiting_.push_back(std::move(page)); }

  // To be called many times a second. Throws BrowserUnusable if no browser can be started.
  void advance();

 private:
  struct Seat {
    std::shared_ptr<Tab> tab;
    std::optional<Page> page;
  };

  void start_browser();
  void replace_browser();
  void advance_tabs();
  void hand_out_pages();
  void try_again(Page page, std::string_view mishap);

  const RenderTools& tools_;
  BrowserOptions options_;
  std::function<void()> on_news_;
  std::deque<Confinement> confinements_;  // Those that have not failed, the best first.
  bool has_ever_worked_ = false;
  int failed_starts_ = 0;  // In a row.
  std::optional<DevTools> browser_;
  bool has_worked_ = false;  // This browser has opened a tab.
  std::vector<Seat> seats_;
  std::deque<Page> waiting_;
};

}  // namespace sitepath
