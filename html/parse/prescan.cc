#include "html/parse/prescan.h"

#include <algorithm>
#include <map>
#include <optional>
#include <string>

#include "base/ascii.h"
#include "html/parse/encoding_labels.h"

namespace sitepath {
namespace {

constexpr size_t kScannedBytes = size_t{1} << 16;

class Scanner {
 public:
  explicit Scanner(std::string_view bytes) : rest_(bytes) {}

  std::string_view run() {
    while (skip_to("<")) {
      if (rest_.starts_with("<!--")) {
        rest_.remove_prefix(std::min(rest_.find("-->", 2), rest_.size()));
      } else if (starts_with_ignoring_case(rest_, "<meta") && (is_space(at(5)) || at(5) == '/')) {
        rest_.remove_prefix(5);
        if (const std::string_view encoding = read_meta(); !encoding.empty()) return encoding;
      } else if (is_letter(at(1)) || (at(1) == '/' && is_letter(at(2)))) {
        skip_to(" \t\n\f\r>");
        read_attributes();
      } else if (at(1) == '!' || at(1) == '/' || at(1) == '?') {
        skip_to(">");
      } else {
        rest_.remove_prefix(1);
      }
    }
    return "";
  }

 private:
  char at(size_t offset) const { return offset < rest_.size() ? rest_[offset] : '\0'; }

  std::string_view take_until(std::string_view stops, size_t from = 0) {
    const std::string_view taken = rest_.substr(0, rest_.find_first_of(stops, from));
    rest_.remove_prefix(taken.size());
    return taken;
  }
  bool skip_to(std::string_view stops) {
    take_until(stops);
    return !rest_.empty();
  }
  bool skip_all(std::string_view skipped) {
    rest_.remove_prefix(std::min(rest_.find_first_not_of(skipped), rest_.size()));
    return !rest_.empty();
  }

  // A quoted or bare value. Nothing if the quote is never closed.
  std::optional<std::string_view> read_value(std::string_view bare_stops) {
    skip_all(kSpaces);
    const char quote = at(0);
    if (quote != '"' && quote != '\'') return take_until(bare_stops);
    const std::string_view value = take_until({&quote, 1}, 1).substr(1);
    if (rest_.empty()) return std::nullopt;
    rest_.remove_prefix(1);
    return value;
  }

  std::map<std::string, std::string> read_attributes() {
    std::map<std::string, std::string> attributes;
    while (skip_all(" \t\n\f\r/") && at(0) != '>') {
      const std::string name = to_lower(take_until(" \t\n\f\r/>=", 1));
      std::string_view value;
      if (skip_all(kSpaces) && at(0) == '=') {
        rest_.remove_prefix(1);
        value = read_value(" \t\n\f\r>").value_or("");
      }
      attributes.emplace(name, to_lower(value));
    }
    return attributes;
  }

  static std::string_view encoding_in_content(std::string_view content) {
    for (size_t found = 0; (found = content.find("charset")) != std::string_view::npos;) {
      content = trim(content.substr(found + 7));
      if (content.starts_with('='))
        return encoding_for_label(Scanner(content.substr(1)).read_value(" \t\n\f\r;").value_or(""));
    }
    return "";
  }

  std::string_view read_meta() {
    std::map<std::string, std::string> attributes = read_attributes();
    std::string_view encoding;
    if (rest_.empty()) return encoding;
    if (attributes.contains("charset")) {
      encoding = encoding_for_label(attributes["charset"]);
    } else if (attributes["http-equiv"] == "content-type") {
      encoding = encoding_in_content(attributes["content"]);
    }
    // Bytes in which the declaration could be read are not UTF-16.
    if (encoding.starts_with("UTF-16")) return "UTF-8";
    return encoding == "x-user-defined" ? "windows-1252" : encoding;
  }

  std::string_view rest_;
};

}  // namespace

std::string_view prescan_for_encoding(std::string_view bytes) {
  return Scanner(bytes.substr(0, kScannedBytes)).run();
}

}  // namespace sitepath
