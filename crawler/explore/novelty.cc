#include "crawler/explore/novelty.h"

#include <utility>

#include "base/codec.h"

namespace sitepath {
namespace {

constexpr size_t kPhraseBits = size_t{1} << 28;
constexpr size_t kMostListedBits = 250'000;

}  // namespace

bool Novelty::add(uint32_t phrase) {
  if (few_bits_.size() == kMostListedBits) {
    all_bits_.resize(kPhraseBits);
    const Interner listed = std::exchange(few_bits_, {});
    for (size_t i = 0; i < listed.size(); ++i) all_bits_[decode<uint32_t>(listed[i])] = true;
  }
  const uint32_t bit = phrase % kPhraseBits;
  if (all_bits_.empty()) {
    const size_t listed = few_bits_.size();
    return few_bits_.intern(encode(bit)) == listed;
  }
  const bool is_new = !all_bits_[bit];
  all_bits_[bit] = true;
  return is_new;
}

Yield Novelty::judge(uint64_t identity, std::span<const uint32_t> phrases) {
  if (!identities_.insert(identity).second) return Yield::kRepeat;
  bool is_new = false;
  for (const uint32_t phrase : phrases) is_new = add(phrase) || is_new;
  return is_new ? Yield::kNew : Yield::kNothingNew;
}

}  // namespace sitepath
