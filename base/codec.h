// A compact binary form for records that cross a process boundary or are stored as blobs. A
// record lists its members in `static auto fields(auto& self)`. Integers are LEB128, signed ones
// as their two's complement; strings and vectors start with their length.
//
// The bytes do not say what they hold, so whoever stores a record keeps its version beside it. To
// add a member to a stored record, raise kRecordVersion and list the member inside since<N>(...):
//
//     return std::tuple(std::tie(self.title, self.body), since<3>(self.summary));
//
// A record of an earlier version then leaves that member at its default.
#pragma once

#include <bit>
#include <cstdint>
#include <optional>
#include <string>
#include <string_view>
#include <tuple>
#include <type_traits>
#include <utility>
#include <vector>

#include "base/error.h"

namespace sitepath {

// The version in which records are written. Those of database format 1 have version 1.
constexpr int kRecordVersion = 3;

// Members that a record has from one version on.
template <class Members>
struct LaterFields {
  int first_version;
  Members members;
};

template <int FirstVersion, class... Members>
auto since(Members&... members) {
  static_assert(FirstVersion > 1 && FirstVersion <= kRecordVersion);
  return LaterFields<std::tuple<Members&...>>{FirstVersion, {members...}};
}

class Encoder {
 public:
  explicit Encoder(int version = kRecordVersion) : version_(version) {}

  template <class T>
  void put(const T& value) {
    if constexpr (std::is_integral_v<T> || std::is_enum_v<T>) {
      auto rest = static_cast<uint64_t>(value);
      for (; rest >= 0x80; rest >>= 7) bytes_ += static_cast<char>(rest | 0x80);
      bytes_ += static_cast<char>(rest);
    } else if constexpr (std::is_same_v<T, double>) {
      put(std::bit_cast<uint64_t>(value));
    } else {
      put(T::fields(value));
    }
  }
  template <class... Members>
  void put(const std::tuple<Members...>& members) {
    std::apply([this](const auto&... member) { (this->put(member), ...); }, members);
  }
  template <class Members>
  void put(const LaterFields<Members>& later) {
    if (version_ >= later.first_version) put(later.members);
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
  int version_;
  std::string bytes_;
};

// Throws InputError for bytes that end too soon, and for a version that is newer than ours.
class Decoder {
 public:
  explicit Decoder(std::string_view bytes, int version = kRecordVersion)
      : rest_(bytes), version_(version) {
    if (version > kRecordVersion)
      throw InputError("the database holds records from a newer version of sitepath");
  }

  template <class T>
  void get(T& value) {
    if constexpr (std::is_integral_v<T> || std::is_enum_v<T>) {
      value = static_cast<T>(number());
    } else if constexpr (std::is_same_v<T, double>) {
      value = std::bit_cast<double>(number());
    } else {
      auto members = T::fields(value);
      get(members);
    }
  }
  template <class... Members>
  void get(std::tuple<Members...>& members) {
    std::apply([this](auto&... member) { (this->get(member), ...); }, members);
  }
  template <class Members>
  void get(LaterFields<Members>& later) {
    if (version_ >= later.first_version) get(later.members);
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
  template <class T>
  T next() {
    T value{};
    get(value);
    return value;
  }
  bool is_at_end() const { return rest_.empty(); }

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
  int version_;
};

template <class T>
std::string encode(const T& record, int version = kRecordVersion) {
  Encoder encoder(version);
  encoder.put(record);
  return encoder.take();
}

template <class T>
T decode(std::string_view bytes, int version = kRecordVersion) {
  return Decoder(bytes, version).next<T>();
}

// The record in the earliest version that loses nothing of it. A digest of these bytes stays the
// same when the record gains a member, for as long as that member keeps its default.
template <class T>
std::string encode_in_earliest_version(const T& record) {
  std::string whole = encode(record);
  for (int version = 1; version < kRecordVersion; ++version) {
    std::string bytes = encode(record, version);
    if (encode(decode<T>(bytes, version)) == whole) return bytes;
  }
  return whole;
}

}  // namespace sitepath
