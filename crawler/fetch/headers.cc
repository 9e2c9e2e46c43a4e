#include "crawler/fetch/headers.h"

#include <algorithm>
#include <span>

#include "base/ascii.h"
#include "base/sorted.h"
#include "html/parse/media_type.h"

namespace sitepath {
namespace {

// Splits at the separators that stand outside "quoted strings" and <addresses>.
void split_unquoted(std::string_view text, char separator, std::vector<std::string_view>& pieces) {
  char closer = 0;
  size_t start = 0;
  for (size_t i = 0; i <= text.size(); ++i) {
    if (i == text.size() || (closer == 0 && text[i] == separator)) {
      if (const std::string_view piece = trim(text.substr(start, i - start)); !piece.empty())
        pieces.push_back(piece);
      start = i + 1;
    } else if (closer == '"' && text[i] == '\\' && i + 1 < text.size()) {
      ++i;
    } else if (closer != 0) {
      if (text[i] == closer) closer = 0;
    } else if (text[i] == '"' || text[i] == '<') {
      closer = text[i] == '<' ? '>' : '"';
    }
  }
}

// Fetch's "extract a MIME type": the last valid type wins, and one without a charset keeps that of
// the same type just before it.
std::string content_type_in(const HeaderFields& fields) {
  std::string chosen;
  for (const std::string_view item : fields.items("content-type")) {
    const std::string type = media_type_of(item);
    const size_t slash = type.find('/');
    if (slash == std::string::npos || slash == 0 || type.ends_with('/') || type == "*/*") continue;
    if (type != media_type_of(chosen) || !charset_of(item).empty()) chosen = item;
  }
  return chosen.empty() ? fields.first("content-type") : chosen;
}

// The address in `Link: <...>; rel="canonical"` (RFC 8288). A link with an anchor is about another
// page.
std::string canonical_in(const HeaderFields& fields) {
  for (const std::string_view link : fields.items("link")) {
    std::vector<std::string_view> parts;
    split_unquoted(link, ';', parts);
    if (parts.empty() || !parts[0].starts_with('<')) continue;
    bool is_canonical = false;
    bool has_anchor = false;
    for (const std::string_view parameter : std::span(parts).subspan(1)) {
      const size_t equals = parameter.find('=');
      const std::string name = to_lower(trim(parameter.substr(0, equals)));
      const std::string value = to_lower(parameter.substr(equals + 1));
      is_canonical =
          is_canonical || (name == "rel" && contains(tokens(value, " \t\"'"), "canonical"));
      has_anchor = has_anchor || name == "anchor";
    }
    if (is_canonical && !has_anchor) return std::string(trim(parts[0], "<>"));
  }
  return "";
}

// Every crawl sends the same Accept and Accept-Encoding, so those two cannot make a difference.
bool varies_by_requester(const HeaderFields& fields) {
  return std::ranges::any_of(fields.items("vary"), [](std::string_view written) {
    const std::string name = to_lower(written);
    return name != "accept" && name != "accept-encoding";
  });
}

std::optional<uint64_t> length_in(const HeaderFields& fields) {
  const int64_t length = parse_integer(fields.first("content-length")).value_or(-1);
  return length < 0 || !fields.all("content-encoding").empty() ? std::nullopt
                                                               : std::optional<uint64_t>(length);
}

}  // namespace

void HeaderFields::add_line(std::string_view line) {
  if (trim(line).empty()) return;
  const size_t colon = line.find(':');
  if (is_space(line.front()) && !last_name_.empty()) {
    values_[last_name_].back().append(" ").append(trim(line));
  } else if (colon != std::string_view::npos) {
    last_name_ = to_lower(trim(line.substr(0, colon)));
    values_[last_name_].emplace_back(trim(line.substr(colon + 1)));
  }
}

const std::vector<std::string>& HeaderFields::all(std::string_view name) const {
  static const std::vector<std::string> none;
  const auto found = values_.find(name);
  return found == values_.end() ? none : found->second;
}

std::string HeaderFields::first(std::string_view name) const {
  return all(name).empty() ? "" : all(name).front();
}

std::vector<std::string_view> HeaderFields::items(std::string_view name) const {
  std::vector<std::string_view> pieces;
  for (const std::string& value : all(name)) split_unquoted(value, ',', pieces);
  return pieces;
}

std::vector<std::pair<std::string, std::string>> HeaderFields::list() const {
  std::vector<std::pair<std::string, std::string>> fields;
  for (const auto& [name, values] : values_) {
    for (const std::string& value : values) fields.emplace_back(name, value);
  }
  return fields;
}

Response response_with(int status, const HeaderFields& fields) {
  return {.status = status,
          .content_type = content_type_in(fields),
          .location = fields.first("location"),
          .etag = fields.first("etag"),
          .last_modified = fields.first("last-modified"),
          .robots = join(fields.all("x-robots-tag"), "\n"),
          .refresh = fields.first("refresh"),
          .canonical = canonical_in(fields),
          .varies = varies_by_requester(fields),
          .length = length_in(fields)};
}

}  // namespace sitepath
