// Chooses, from all that WARC files hold of a URL, the capture that stands for it (WARC 1.1).
//
// Records refer to each other in any order and across files: a request to its response or the other
// way round, and a revisit to the record that has its payload. So all are gathered first.
#pragma once

#include <optional>
#include <string>
#include <unordered_map>
#include <vector>

#include "crawler/fetch/headers.h"

namespace sitepath {

// Where the body of a page or a style sheet has been set aside. Its size is 0 for any other body.
struct Payload {
  long offset = 0;
  size_t size = 0;
  bool is_page = false;
};

struct Capture {
  std::string url;
  Response
      response;  // Without its body. The status is 0 for a revisit that has no header of its own.
  Payload payload;
};

// Spellings of a URL that differ only in their escapes have one key. Archivers write "a|b" as
// "a%7Cb".
std::string capture_key(std::string_view url);

class WarcCaptures {
 public:
  // `fields` are those of the WARC record.
  void add_request(const HeaderFields& fields, const std::string& url, std::string_view method);
  void add(const HeaderFields& fields, Capture capture);

  struct Choice {
    // For each URL the newest answer to a GET, and a whole one if there is any. They are in the
    // order in which the URLs were first captured.
    std::vector<Capture> captures;
    // The URLs whose newest capture is a revisit of a record that none of the files holds.
    std::vector<std::string> without_original;
  };
  Choice choose();

 private:
  struct Entry {
    Capture capture;
    std::string date;  // Without its "Z", so that dates with and without a fraction sort as text.
    std::vector<std::string> ids;  // Its own, and those of the records that it names as concurrent.
    std::vector<std::string>
        original_keys;  // For a revisit: the ways to its original, the best first.
    bool is_revisit = false;
    std::optional<bool> is_get;  // By the request just before it, if that is for the same URL.
  };

  bool answers_get(const Entry& entry) const;
  // Returns false if the original is needed and missing.
  bool complete_revisit(Entry& revisit) const;

  std::vector<Entry> entries_;
  std::unordered_map<std::string, size_t> originals_;  // By id, by digest, and by URL and date.
  std::unordered_map<std::string, bool> is_get_by_id_;
  std::optional<std::pair<std::string, bool>> last_request_;  // Its URL, and whether it is a GET.
};

}  // namespace sitepath
