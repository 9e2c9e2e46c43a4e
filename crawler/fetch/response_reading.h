// The request that a task needs, and what its response means.
#pragma once

#include "crawler/fetch/fetcher.h"
#include "crawler/options.h"
#include "crawler/visit.h"
#include "html/page.h"

namespace sitepath {

Request request_for(const Task& task, const FetchOptions& options);

// Whether the response is a 304 whose headers no longer say of the page what the last crawl's did.
// The page must then be asked for again without validators, since its body is not kept.
bool outdates_document(const Task& task, const Response& response);

// A finished visit, but for the document of a page that needs_parsing().
Visit read_response(Task task, const Response& response);

bool needs_parsing(const Visit& visit, const Response& response);

PageHeaders page_headers(const Visit& visit, const Response& response);

}  // namespace sitepath
