#include "cli/output/json.h"

#include <nlohmann/json.hpp>

#include "base/ascii.h"
#include "base/id.h"
#include "cli/output/console.h"

namespace sitepath {
namespace {

std::string quoted(std::string_view text) {
  if (printable_ascii_length(text) == text.size() && text.find('"') == std::string_view::npos &&
      text.find('\\') == std::string_view::npos) {
    std::string plain(text.size() + 2, '"');
    text.copy(&plain[1], text.size());
    return plain;
  }
  // JSON allows DEL and the C1 controls as they are, but a terminal would obey them.
  const bool has_controls = text.find_first_of("\x7F\xC2") != std::string_view::npos;
  return nlohmann::json(text).dump(-1, ' ', has_controls, nlohmann::json::error_handler_t::replace);
}

}  // namespace

Json::Json(const Value& value) {
  if (const auto* text = std::get_if<std::string_view>(&value)) {
    text_ = quoted(*text);
  } else if (const auto* real = std::get_if<double>(&value)) {
    text_ = nlohmann::json(*real).dump();
  } else if (!std::holds_alternative<Null>(value)) {
    text_ = to_text(value);
  }
}

Json Json::object(const Members& members) {
  Json json;
  json.text_ = "{";
  for (const auto& [name, value] : members)
    json.text_.append(json.text_.size() > 1 ? "," : "")
        .append(quoted(name))
        .append(":")
        .append(value.text_);
  json.text_ += '}';
  return json;
}

Json Json::table(const Table& table, Members more) {
  more.emplace(more.begin(), "rows", array(Ids<size_t>(table.size()), [&](size_t row) {
                 return array(table[row], [](const Value& cell) { return Json(cell); });
               }));
  more.emplace(more.begin(), "columns", table.columns());
  return object(more);
}

void write_json(const Json& json) {
  write_out(json.text());
  write_out("\n");
}

}  // namespace sitepath
