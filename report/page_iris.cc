#include "report/page_iris.h"

#include <fmt/core.h>

#include "base/ascii.h"
#include "graph/percent.h"
#include "graph/url.h"

namespace sitepath {
namespace {

// Beside the controls, the space and all that is not ASCII.
constexpr std::string_view kNotInIri = "\"#%<>[\\]^`{|}";

}  // namespace

std::string valid_iri(std::string_view url) {
  // The brackets of an IPv6 address are the only ones allowed. Such an origin needs no change.
  const size_t kept = authority_of(url).starts_with('[') ? origin_of(url).size() : 0;
  const size_t route = url.find('#');
  std::string iri(url.substr(0, kept));
  for (size_t i = kept; i < url.size(); ++i) {
    const bool begins_escape = url[i] == '%' && i + 2 < url.size() && hex_value(url[i + 1]) >= 0 &&
                               hex_value(url[i + 2]) >= 0;
    append_percent_encoded(iri, url.substr(i, 1), begins_escape || i == route ? "" : kNotInIri);
  }
  return iri;
}

std::string own_iri(std::string_view kind, std::string_view name) {
  return fmt::format("urn:sitepath:{}:{}", kind,
                     percent_encode(name, std::string(kUserinfoSet) + "%"));
}

PageIris::PageIris(const Graph& graph) : graph_(graph) {
  if (graph.imported) return;
  std::map<std::string, size_t> uses;
  for (const PageId page : Ids<PageId>(graph.page_count())) {
    std::string iri = valid_iri(graph.urls[page]);
    if (iri == graph.urls[page]) continue;
    ++uses[iri];
    changed_[page] = std::move(iri);
  }
  for (auto& [page, iri] : changed_) {
    if (uses[iri] > 1 || graph.urls.find(iri))
      iri += (iri.find('#') == std::string::npos ? "#" : "?url=") +
             percent_encode(graph.urls[page], kNotInIri);
  }
}

std::string PageIris::of(PageId page) const {
  if (graph_.imported) return own_iri("node", graph_.urls[page]);
  const auto found = changed_.find(page);
  return found == changed_.end() ? std::string(graph_.urls[page]) : found->second;
}

}  // namespace sitepath
