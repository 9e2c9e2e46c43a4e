// JSON to be written, held as its text. Only json.cc includes the JSON library.
#pragma once

#include <optional>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include "base/table.h"

namespace sitepath {

class Json {
 public:
  using Members = std::vector<std::pair<std::string_view, Json>>;

  Json() = default;
  Json(const Value& value);
  template <class T>
    requires std::is_convertible_v<T, std::string_view>
  Json(const T& text) : Json(Value(std::string_view(text))) {}
  template <class T>
    requires std::is_arithmetic_v<T>
  Json(T number) : Json(to_value(number)) {}
  template <class T>
  Json(const std::optional<T>& value) : Json(value ? Json(*value) : Json()) {}
  template <class T>
  Json(const std::vector<T>& items)
      : Json(array(items, [](const T& item) { return Json(item); })) {}

  static Json object(const Members& members);

  template <class Range, class Convert>
  static Json array(const Range& items, const Convert& convert) {
    Json json;
    json.text_ = "[";
    for (const auto& item : items)
      json.text_.append(json.text_.size() > 1 ? "," : "").append(Json(convert(item)).text());
    json.text_ += ']';
    return json;
  }

  // {"columns": [...], "rows": [[...]]}, followed by `more`.
  static Json table(const Table& table, Members more = {});

  const std::string& text() const { return text_; }

 private:
  std::string text_ = "null";
};

// On a line of its own.
void write_json(const Json& json);

}  // namespace sitepath
