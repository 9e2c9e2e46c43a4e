// The IRIs (RFC 3987) by which RDF names the pages of a graph.
//
// A URL as browsers write it may hold characters that an IRI may not, such as '[', '|' or a '%'
// that begins no escape. These are percent-encoded. If that would give two pages one IRI, as with
// `/a|b` and `/a%7Cb`, the one that was changed gets a fragment that spells its URL. If it has
// a route for a fragment already, the spelling goes at the end of that.
#pragma once

#include <map>
#include <string>
#include <string_view>

#include "graph/graph.h"

namespace sitepath {

std::string valid_iri(std::string_view url);

// "urn:sitepath:KIND:NAME", for any name.
std::string own_iri(std::string_view kind, std::string_view name);

class PageIris {
 public:
  // Reads every URL of the graph, which must outlive this.
  explicit PageIris(const Graph& graph);

  std::string of(PageId page) const;

 private:
  const Graph& graph_;
  std::map<PageId, std::string> changed_;  // For the pages whose URLs are not IRIs as they stand.
};

}  // namespace sitepath
