// The header fields of an HTTP response or a WARC record, and what those of a response mean. Live
// responses and archived ones both go through here, so they are read alike.
#pragma once

#include <map>
#include <string>
#include <string_view>
#include <vector>

#include "crawler/fetch/fetcher.h"

namespace sitepath {

class HeaderFields {
 public:
  // Takes "Name: value", or a line that starts with a space and so goes on with the last field.
  void add_line(std::string_view line);

  // The values of the fields with this lower-case name, in order.
  const std::vector<std::string>& all(std::string_view name) const;
  // "" if there is none.
  std::string first(std::string_view name) const;
  // The items of all those values, which commas part unless they are in quotes or angle brackets.
  std::vector<std::string_view> items(std::string_view name) const;

  std::vector<std::pair<std::string, std::string>> list() const;

 private:
  std::map<std::string, std::vector<std::string>, std::less<>> values_;
  std::string last_name_;
};

// A response with all that the status and the header say, and no body.
Response response_with(int status, const HeaderFields& fields);

}  // namespace sitepath
