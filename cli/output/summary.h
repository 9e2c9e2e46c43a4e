// What `crawl` and `import` say when they are done.
#pragma once

#include "cli/context.h"
#include "pipeline/crawling.h"

namespace sitepath {

// Warnings go to standard error. So does a summary for people, unless `quiet`: in full on a
// terminal, and in brief elsewhere. With a format other than `table`, one goes to standard output.
void write_summary(const CrawlResult& result, const std::string& db, double seconds, Format format,
                   bool quiet);

// The same before an audit, which says for itself what the crawl could not see.
void write_brief_summary(const CrawlResult& result, const std::string& db, double seconds,
                         bool quiet);

}  // namespace sitepath
