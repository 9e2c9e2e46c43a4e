// Turns a frontier's tasks into visits: fetches through the RobotsGate, has pages rendered if the
// job says so, and hands them to the parsers. One thread runs it, and it blocks only while there is
// nothing to do.
#pragma once

#include "crawler/fetch/fetcher.h"
#include "crawler/frontier.h"
#include "crawler/options.h"

namespace sitepath {

// Returns when the frontier is finished or the process is interrupted.
void run_crawl_loop(Frontier& frontier, Fetcher& fetcher, const FetchOptions& fetch,
                    const ParseOptions& parse, const BrowserOptions& browser = {});

}  // namespace sitepath
