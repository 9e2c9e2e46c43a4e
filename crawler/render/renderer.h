// Turns the tasks for pages into what a browser makes of them (docs/rendering.md). It fetches each
// page's document, has a tab show it, and gives the HTML that the page has settled on.
#pragma once

#include <deque>
#include <functional>
#include <map>
#include <optional>
#include <string>
#include <vector>

#include "crawler/render/tab_pool.h"
#include "html/page.h"

namespace sitepath {

struct RenderedVisit {
  Visit visit;
  PageHeaders headers;
  std::optional<std::string> html;  // Set if the page is yet to be parsed.
};

class Renderer {
 public:
  // The gate and the options must outlive it. `on_news` is called from another thread when poll()
  // has something to do.
  Renderer(RobotsGate& gate, const FetchOptions& fetch, const RenderOptions& render,
           const BrowserOptions& browser, std::function<void()> on_news);
  Renderer(const Renderer&) = delete;
  Renderer& operator=(const Renderer&) = delete;

  // True for a page, and for an asset that some page has had fetched already.
  bool takes(const Task& task) const;
  void add(Task task);
  // For the answers to its own requests.
  void receive(Response response) { resources_.receive(std::move(response)); }
  // Drops the host's pages that have not been begun.
  void withdraw(const std::string& host) { backlog_.erase(host); }

  // To be called many times a second. Throws BrowserUnusable.
  std::vector<RenderedVisit> poll();

 private:
  void begin(Task task);
  void receive_document(Task task, const Response& response);
  void finish(RenderedVisit rendered);

  RequestRules rules_;
  Resources resources_;
  RenderTools tools_;
  TabPool tabs_;
  size_t most_begun_;
  std::map<std::string, std::deque<Task>> backlog_;  // By host.
  std::string last_host_;
  size_t begun_ = 0;
  std::vector<RenderedVisit> finished_;
};

}  // namespace sitepath
