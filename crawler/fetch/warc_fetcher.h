// Serves the responses in WARC files, plain or gzipped. The files are read once, and the bodies of
// pages and style sheets are set aside in a temporary file.  warc_captures.h says which capture of
// a URL is used.
#pragma once

#include <cstdio>
#include <memory>
#include <string>
#include <unordered_map>
#include <vector>

#include "crawler/fetch/stored_fetcher.h"
#include "crawler/fetch/warc_captures.h"
#include "crawler/fetch/warc_reader.h"

namespace sitepath {

class WarcFetcher : public StoredFetcher {
 public:
  // The roots are the first page captured on each origin. Only pages and style sheets are
  // kept, unless `keeps_all` is set. Throws InputError.
  WarcFetcher(const std::vector<std::string>& files, size_t most_body_bytes, bool keeps_all);

  std::string name_of(std::string url) override;

 private:
  Response answer(const Request& request) override;
  void read_archive(const std::string& file, WarcCaptures& captures);
  void add(WarcRecord& record, WarcCaptures& captures);
  Payload set_aside(const std::string& body, bool is_page);

  size_t most_body_bytes_;
  bool keeps_all_;
  std::unique_ptr<std::FILE, int (*)(std::FILE*)> bodies_;
  std::unordered_map<std::string, Capture> by_key_;
};

}  // namespace sitepath
