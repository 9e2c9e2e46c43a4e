#include "crawler/render/tab_pool.h"

#include <fmt/core.h>
#include <unistd.h>

#include <algorithm>
#include <nlohmann/json.hpp>
#include <utility>

#include "crawler/render/browser_program.h"

namespace sitepath {
namespace {

constexpr int kMostMishaps = 3;
constexpr int kMostFailedRestarts = 3;

// Chromium makes its sandbox from a user namespace. Where the system allows none, it needs a helper
// that gains privileges, which no process under a filter may. It has no sandbox at all for root.
std::deque<Confinement> confinements_to_try() {
  const bool can_filter = can_filter_sockets();
  std::deque<Confinement> confinements;
  if (geteuid() != 0) {
    if (can_filter) confinements.push_back({.has_sandbox = true, .has_socket_filter = true});
    confinements.push_back({.has_sandbox = true, .has_socket_filter = false});
  }
  confinements.push_back({.has_sandbox = false, .has_socket_filter = can_filter});
  return confinements;
}

void warn_of_weaknesses(Confinement confinement, const BrowserOptions& options) {
  if (!options.warn) return;
  if (!confinement.has_sandbox)
    options.warn(fmt::format(
        "Chromium runs without its sandbox, {}. Render only sites that you trust",
        geteuid() == 0 ? "which it cannot use as root"
                       : "which cannot start here (the package chromium-sandbox may help)"));
  if (!confinement.has_socket_filter)
    options.warn(
        "the kernel cannot deny Chromium internet sockets here, so only its own settings keep it "
        "off the network");
}

}  // namespace

TabPool::TabPool(const RenderTools& tools, BrowserOptions options, std::function<void()> on_news)
    : tools_(tools),
      options_(std::move(options)),
      on_news_(std::move(on_news)),
      confinements_(confinements_to_try()) {}

void TabPool::advance() {
  if (!browser_ && !waiting_.empty()) start_browser();
  if (!browser_) return;
  browser_->poll([this](const std::string& session, const std::string& method,
                        const DevTools::Message& event) {
    for (const Seat& seat : seats_) {
      if (seat.tab->on_event(session, method, event)) return;
    }
  });
  const bool has_failed_to_open = std::ranges::any_of(
      seats_, [](const Seat& seat) { return seat.tab->is_spent() && !seat.tab->has_opened(); });
  if (browser_->is_lost() || has_failed_to_open) return replace_browser();
  advance_tabs();
  if (browser_->has_started()) hand_out_pages();
}

void TabPool::start_browser() {
  has_worked_ = false;
  watch_shared_workers(browser_.emplace(options_.program, confinements_.front(), on_news_));
}

void TabPool::replace_browser() {
  const std::string complaint =
      browser_ && browser_->is_lost() ? browser_->complaint() : "it opens no tab";
  for (Seat& seat : std::exchange(seats_, {})) {
    if (seat.page) try_again(std::move(*seat.page), "the browser died or hung");
  }
  browser_.reset();
  failed_starts_ = has_worked_ ? 0 : failed_starts_ + 1;
  if (!has_ever_worked_) confinements_.pop_front();
  if (confinements_.empty() || failed_starts_ > kMostFailedRestarts)
    throw BrowserUnusable("cannot render with {}: {}", options_.program, complaint);
  if (has_worked_ && options_.warn)
    options_.warn("the browser died or hung, so another takes its place");
}

void TabPool::advance_tabs() {
  for (Seat& seat : seats_) {
    has_worked_ = has_worked_ || seat.tab->has_opened();
    if (has_worked_ && !std::exchange(has_ever_worked_, true))
      warn_of_weaknesses(confinements_.front(), options_);
    std::optional<PageOutcome> outcome = seat.tab->advance();
    if (!outcome || !seat.page) continue;
    Page page = std::move(*seat.page);
    seat.page.reset();
    if (outcome->has_crashed) {
      try_again(std::move(page), "its tab crashed");
    } else {
      page.on_outcome(std::move(*outcome));
    }
  }
  std::erase_if(seats_, [](const Seat& seat) {
    // One that never opened stays, to show that the browser is at fault.
    const bool goes = seat.tab->is_spent() && seat.tab->has_opened();
    if (goes) seat.tab->close();
    return goes;
  });
}

void TabPool::hand_out_pages() {
  for (Seat& seat : seats_) {
    if (waiting_.empty() || !seat.tab->is_free()) continue;
    const Page& page = seat.page.emplace(std::move(waiting_.front()));
    waiting_.pop_front();
    seat.tab->show(page.terms, page.document);
  }
  const auto soon_free = static_cast<size_t>(
      std::ranges::count_if(seats_, [](const Seat& seat) { return !seat.page; }));
  if (!browser_ || waiting_.size() <= soon_free || seats_.size() >= options_.tabs) return;
  seats_.push_back({std::make_shared<Tab>(tools_, *browser_)});
  seats_.back().tab->open();
}

// The page may have had no part in it, but one that brings down every browser must not end the
// crawl.
void TabPool::try_again(Page page, std::string_view mishap) {
  if (++page.mishaps < kMostMishaps) return waiting_.push_back(std::move(page));
  page.on_outcome({.problem = {FetchProblem::kUnsettled,
                               fmt::format("{}, on each of {} tries", mishap, kMostMishaps)}});
}

}  // namespace sitepath
