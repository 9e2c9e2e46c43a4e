#include "graph/recorded_fields.h"

#include <algorithm>
#include <array>
#include <bit>
#include <limits>

#include "base/ascii.h"
#include "base/sorted.h"

namespace sitepath {
namespace {

// A fraction is stored as its bits. These bits are no size or count, and as a fraction they are
// minus zero.
constexpr int64_t kNullNumber = std::numeric_limits<int64_t>::min();

}  // namespace

void PageValues::note(std::string_view field, std::string_view text) {
  const std::string_view name = field_named(field).name;
  const auto is_same = [&](const auto& value) { return std::get<0>(value) == name; };
  if (!text.empty() && std::ranges::none_of(by_name, is_same)) by_name.emplace_back(name, text);
}

void ValueTable::set(uint32_t address, const Field& field, std::string_view text) {
  std::vector<uint32_t>& column = columns_[number_of(field)];
  if (column.size() <= address) column.resize(address + 1);
  column[address] = texts_.intern(text);
}

void ValueTable::set(uint32_t address, const PageValues& values) {
  for (const auto& [name, text] : values.by_name) {
    // Another version of sitepath may have read the page, before its crawl was stopped.
    if (const Field* field = find_field(name)) set(address, *field, text);
  }
}

void ValueTable::clear(uint32_t address) {
  for (std::vector<uint32_t>& column : columns_) {
    if (address < column.size()) column[address] = 0;
  }
}

std::string_view ValueTable::text(uint32_t address, const Field& field) const {
  const std::vector<uint32_t>& column = columns_[number_of(field)];
  return address < column.size() ? texts_[column[address]] : "";
}

FieldColumn FieldColumn::from(const Field& field, const ValueTable& values,
                              std::span<const uint32_t> addresses) {
  const auto text_of = [&](size_t page) { return values.text(addresses[page], field); };
  if (field.holds_text())
    return {std::string(field.name), {make_lists<char>(addresses.size(), text_of)}};

  std::vector<int64_t> numbers(addresses.size());
  for (size_t page = 0; page < numbers.size(); ++page)
    numbers[page] =
        field.type == FieldType::kFraction
            ? std::bit_cast<int64_t>(
                  parse_decimal(text_of(page)).value_or(std::bit_cast<double>(kNullNumber)))
            : parse_integer(text_of(page)).value_or(kNullNumber);
  return {std::string(field.name), {}, Column(std::move(numbers))};
}

Value FieldColumn::at(PageId page, FieldType type) const {
  if (numbers.empty()) return text_or_null(texts[page]);
  const int64_t number = numbers[page];
  if (number == kNullNumber) return {};
  if (type == FieldType::kFraction) return std::bit_cast<double>(number);
  return type == FieldType::kTruth ? Value(number != 0) : Value(number);
}

const FieldColumn* RecordedFields::find(std::string_view field) const {
  const auto found = std::ranges::find(columns_, field, &FieldColumn::name);
  return found == columns_.end() ? nullptr : &*found;
}

bool RecordedFields::has_in_format_2(std::string_view field) const {
  return !measures_.empty() &&
         contains(std::array{"canonical", "description", "heading", "lang", "words", "bytes"},
                  field);
}

Value RecordedFields::in_format_2(std::string_view field, PageId page, bool is_parsed) const {
  if (measures_.empty()) return {};
  if (field == "canonical") return text_or_null(canonicals_[page]);
  if (field == "description") return text_or_null(descriptions_[page]);
  if (field == "heading") return text_or_null(headings_[page]);
  const Measures& measures = measures_[page];
  if (field == "lang") return text_or_null(languages_[measures.language]);
  if (field == "bytes") return measures.bytes < 0 ? Value() : Value(measures.bytes);
  return is_parsed ? to_value(measures.words) : Value();
}

}  // namespace sitepath
