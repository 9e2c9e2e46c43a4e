// The request that a task needs, and what its response means.
#pragma once

#include "crawler/fetch/fetcher.h"
#include "crawler/options.h"
#include "crawler/visit.h"

namespace sitepath {

Request request_for(uint64_t id, const Task& task, const FetchOptions& options);

// A finished visit, but for the document of a page that needs_parsing().
Visit read_response(Task task, const Response& response);

bool needs_parsing(const Visit& visit, const Response& response);

}  // namespace sitepath
