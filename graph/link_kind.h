// The built-in parts of a link's label.
#pragma once

#include <array>
#include <cstddef>
#include <cstdint>
#include <string_view>
#include <tuple>

namespace sitepath {

enum class Region : uint8_t { kContent, kNav, kAside, kFooter };
enum class Direction : uint8_t { kDown, kAcross, kUp, kExternal };

constexpr std::array<std::string_view, 4> kRegionNames = {"content", "nav", "aside", "footer"};
constexpr std::array<std::string_view, 4> kDirectionNames = {"down", "across", "up", "external"};
constexpr std::array<std::string_view, 2> kFlagNames = {"nofollow", "redirected"};

// One byte: the region in bits 0-1, the direction in bits 2-3, then a bit for each flag.
class LinkKind {
 public:
  static constexpr size_t kStoredSize = 1;

  LinkKind() = default;
  LinkKind(Region region, bool nofollow)
      : bits_(static_cast<uint8_t>(region) | (nofollow ? kNofollow : 0)) {}

  Region region() const { return static_cast<Region>(bits_ & 3); }
  Direction direction() const { return static_cast<Direction>(bits_ >> 2 & 3); }
  bool nofollow() const { return (bits_ & kNofollow) != 0; }
  bool redirected() const { return (bits_ & kRedirected) != 0; }
  std::string_view region_name() const { return kRegionNames[static_cast<size_t>(region())]; }
  std::string_view direction_name() const {
    return kDirectionNames[static_cast<size_t>(direction())];
  }
  uint8_t bits() const { return bits_; }

  // Whether the built-in label of this name holds.
  bool has(std::string_view name) const {
    return name == region_name() || name == direction_name() ||
           (name == kFlagNames[0] && nofollow()) || (name == kFlagNames[1] && redirected());
  }

  void set_direction(Direction direction) {
    bits_ = (bits_ & ~kDirectionBits) | static_cast<uint8_t>(direction) << 2;
  }
  void set_nofollow() { bits_ |= kNofollow; }
  void set_redirected() { bits_ |= kRedirected; }

  static auto fields(auto& self) { return std::tie(self.bits_); }

 private:
  static constexpr uint8_t kDirectionBits = 12;
  static constexpr uint8_t kNofollow = 16;
  static constexpr uint8_t kRedirected = 32;

  uint8_t bits_ = 0;
};

}  // namespace sitepath
