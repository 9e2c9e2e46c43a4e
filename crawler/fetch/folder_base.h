// Works out the URL at which a folder of built pages is meant to be served.
//
// Its canonical links, its sitemap and its links each suggest bases: an address that ends in the
// path of one of its files suggests what comes before that path. A base is chosen only if it mends
// links that http://localhost/ would break, so a folder that works there keeps that address.
#pragma once

#include <string>

#include "crawler/fetch/folder_files.h"
#include "crawler/options.h"

namespace sitepath {

constexpr const char* kDefaultBaseUrl = "http://localhost/";

struct FolderBase {
  std::string url = kDefaultBaseUrl;
  std::string evidence;  // What shows it, such as "canonical links". Empty for the default.
  std::string declared;  // The base that its canonical links or sitemap name, if they do.
};

// Reads a sample of the pages.
FolderBase infer_base_url(const FolderFiles& folder, const CrawlOptions& options);

}  // namespace sitepath
