// What changed from one crawl to another.
#pragma once

#include <string_view>

#include "optimizer/engine.h"

namespace sitepath {

// Columns: change, url, target, old, new. A change is page-added, page-removed, the name of a
// field that the table of fields has marked for it, words, moved, link-added or link-removed. A
// link is its ends and its text, which is in `old` or `new`. A move has the two parents there, and
// in `target` the page's new URL if it has one.
Table site_difference(const Site& older, const Site& newer);

// Whether the pages of both were read by the same code and with the same options. If not, their
// words and their noindex are not compared, since every page would seem to have changed.
bool were_read_alike(const Site& before, const Site& after);

// The query's columns, after one that says "added" or "removed". A label that only one crawl has
// fits no link of the other. The options' bounds are for both runs and the comparison together.
Table answer_difference(Site before, Site after, std::string_view query,
                        const QueryOptions& options);

}  // namespace sitepath
