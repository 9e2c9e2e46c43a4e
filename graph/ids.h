#pragma once

#include <vector>

#include "base/id.h"

namespace sitepath {

// Pages are numbered in the byte order of their URLs.
using PageId = Id<struct PageTag>;
// A state of a schema or a node of an index. The traversal walks these as it walks pages.
using NodeId = PageId;
using LinkId = Id<struct LinkTag>;

// A set of links that no label tells apart.
using ClassId = Id<struct ClassTag>;

// A link text as written, and a link text ignoring case.
using SpellingId = Id<struct SpellingTag>;
using TextId = Id<struct TextTag>;

// Sorted, without duplicates.
using PageList = std::vector<PageId>;

}  // namespace sitepath
