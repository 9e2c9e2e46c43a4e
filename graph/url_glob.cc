#include "graph/url_glob.h"

#include "graph/percent.h"
#include "graph/url.h"

namespace sitepath {

UrlGlob::UrlGlob(const std::string& glob) : from_path_(origin_of(glob).empty()) {
  // As in .gitignore, `*.pdf` applies in every directory.
  const char* lead = from_path_ && !glob.starts_with('/') && !glob.starts_with("**") ? "**/" : "";
  pattern_ = Pattern::glob(lead + percent_encode(glob), true);
}

bool UrlGlob::matches(std::string_view url) const {
  return pattern_.matches(from_path_ ? path_and_query_of(url) : url);
}

}  // namespace sitepath
