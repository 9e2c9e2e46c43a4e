// What rendering a page has shown that its HTML does not.
#pragma once

#include <algorithm>
#include <cstdint>
#include <string>
#include <string_view>
#include <tuple>
#include <vector>

#include "base/codec.h"
#include "graph/url.h"

namespace sitepath {

// A rendered page with fewer may be only a frame, or an apology.
constexpr uint32_t kFewestWordsOfContent = 40;

// One that nothing caught.
struct ScriptError {
  std::string message;
  std::string script;  // Its URL, or "" if it is part of the page or is not known.
  uint32_t line = 0;   // In the script or the page, from 1. It is 0 if it is not known.

  auto operator<=>(const ScriptError&) const = default;
  static auto fields(auto& self) { return std::tie(self.message, self.script, self.line); }
};

// A script, or data, that a page had to do without.
struct MissedRequest {
  std::string url;
  std::string reason;

  auto operator<=>(const MissedRequest&) const = default;
  // Version 2 has both in one text, which begins with the address and is read as that.
  static auto fields(auto& self) { return std::tuple(std::tie(self.url), since<3>(self.reason)); }
};

// These are kept with the page.
struct ScriptNotes {
  std::vector<ScriptError> errors;
  std::vector<MissedRequest> lacks;

  bool empty() const { return errors.empty() && lacks.empty(); }
  // Whether the page may have more to show. A page of some length that lacks only what other
  // origins have, such as a counter of visits, is taken to be whole.
  bool may_lack_content(std::string_view origin, uint32_t words) const {
    return std::ranges::any_of(lacks, [&](const MissedRequest& lack) {
      return words < kFewestWordsOfContent || origin_of(lack.url) == origin;
    });
  }

  static auto fields(auto& self) { return std::tie(self.errors, self.lacks); }
};

// A request by fetch() or XMLHttpRequest.
struct DataAnswer {
  std::string url;
  int status = 0;

  auto operator<=>(const DataAnswer&) const = default;
  static auto fields(auto& self) { return std::tie(self.url, self.status); }
};

// All that the reader of a rendered page is told. The lists are sorted, so that timing leaves no
// trace.
struct RenderRecord {
  std::string served;  // The body that the browser was given.
  std::string served_type;
  ScriptNotes notes;
  std::vector<DataAnswer> data;
  std::vector<std::string> assets;  // The URLs of all that the browser asked for, but for data.

  static auto fields(auto& self) {
    return std::tie(self.served, self.served_type, self.notes, self.data, self.assets);
  }
};

}  // namespace sitepath
