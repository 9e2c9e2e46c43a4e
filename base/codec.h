// A compact binary form for records that cross a process boundary or are stored as blobs. A
// record lists its members in `static auto fields(auto& self)`. Integers are LEB128, signed ones
// as their two's complement; strings and vectors start with their length.
#pragma once

#include <bit>
#include <cstdint>
#include <optional>
#include <string>
#include <string_view>
#include <tuple>
#include <type_traits>
#include <vector>

#include "base/error.h"

namespace sitepath {

class Encoder {
 public:
  template <class T>
  void put(const T& value) {
    if constexpr (std::is_integral_v<T> || std::is_enum_v<T>) {
      auto rest = static_cast<uint64_t>(value);
      for (; rest >= 0x80; rest >>= 7) bytes_ += static_cast<char>(rest | 0x80);
      bytes_ += static_cast<char>(rest);
    } else if constexpr (std::is_same_v<T, double>) {
      put(std::bit_cast<uint64_t>(value));
    } else {
      std::apply([this](const auto&... field) { (this->put(field), ...); }, T::fields(value));
    }
  }
  void put(const std::string& text) {
    put(text.size());
    bytes_ += text;
  }
  template <class T>
  void put(const std::vector<T>& items) {
    put(items.size());
    for (const T& item : items) put(item);
  }
  template <class T>
  void put(const std::optional<T>& item) {
    put(item.has_value());
    if (item) put(*item);
  }
  std::string take() { return std::move(bytes_); }

 private:
  std::string bytes_;
};

// Throws InputError on bytes that end too soon.
class Decoder {
 public:
  explicit Decoder(std::string_view bytes) : rest_(bytes) {}

  template <class T>
  void get(T& value) {
    if constexpr (std::is_integral_v<T> || std::is_enum_v<T>) {
      value = static_cast<T>(number());
    } else if constexpr (std::is_same_v<T, double>) {
      value = std::bit_cast<double>(number());
    } else {
      std::apply([this](auto&... field) { (this->get(field), ...); }, T::fields(value));
    }
  }
  void get(std::string& text) {
    const size_t size = length();
    text = rest_.substr(0, size);
    rest_.remove_prefix(size);
  }
  template <class T>
  void get(std::vector<T>& items) {
    items.resize(length());
    for (T& item : items) get(item);
  }
  template <class T>
  void get(std::optional<T>& item) {
    item.reset();
    if (number() != 0) get(item.emplace());
  }

 private:
  [[noreturn]] static void damaged() { throw InputError("a stored record is damaged"); }

  uint64_t number() {
    uint64_t value = 0;
    for (int shift = 0; shift < 64 && !rest_.empty(); shift += 7) {
      const auto byte = static_cast<uint8_t>(rest_.front());
      rest_.remove_prefix(1);
      value |= static_cast<uint64_t>(byte & 0x7F) << shift;
      if (byte < 0x80) return value;
    }
    damaged();
  }
  size_t length() {
    const uint64_t size = number();
    if (size > rest_.size()) damaged();
    return size;
  }

  std::string_view rest_;
};

template <class T>
std::string encode(const T& record) {
  Encoder encoder;
  encoder.put(record);
  return encoder.take();
}

template <class T>
T decode(std::string_view bytes) {
  T record{};
  Decoder(bytes).get(record);
  return record;
}

}  // namespace sitepath
