// Serves the responses in WARC files, plain or gzipped. The files are read once, and the bodies of
// pages are set aside in a temporary file. Of several captures of a URL, the last is used.
#pragma once

#include <cstdio>
#include <memory>
#include <string>
#include <unordered_map>
#include <vector>

#include "crawler/fetch/stored_fetcher.h"
#include "crawler/fetch/warc_reader.h"

namespace sitepath {

class WarcFetcher : public StoredFetcher {
 public:
  // The roots are the first page captured on each origin. Throws InputError.
  WarcFetcher(const std::vector<std::string>& files, size_t most_body_bytes);

 private:
  struct Capture {
    Response response;  // Without its body.
    long offset = 0;
    size_t size = 0;  // 0 if there is no body.
  };

  Response answer(const Request& request) override;
  void read_archive(const std::string& file);
  void add(WarcRecord& record);
  Capture set_aside(const std::string& url, Response response);

  size_t most_body_bytes_;
  std::unique_ptr<std::FILE, int (*)(std::FILE*)> bodies_;
  std::unordered_map<std::string, Capture> by_url_;
  std::unordered_map<std::string, Capture> by_digest_;
  std::vector<std::string> captured_;  // In order.
};

}  // namespace sitepath
