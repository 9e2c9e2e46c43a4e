#include "crawler/explore/traps.h"

#include <algorithm>
#include <tuple>
#include <utility>

#include "base/ascii.h"
#include "base/compression.h"
#include "graph/url.h"

namespace sitepath {
namespace {

// A page that only repeats another shows much more than one that differs in its numbers, which may
// be an entry in a register. A family is spent after limits.patience of the first kind in a row.
constexpr uint64_t kCostOfRepeat = 1024;
constexpr uint64_t kCostOfNothingNew = 16;
// Numbered pages without dates are more likely to be real. What has no end is a chain, so they pay
// chiefly for each step that leads further.
constexpr uint64_t kCostOfStep = 8;
constexpr uint64_t kCostOfLeaf = 1;

// Of a family that is kept out of the index, one address in so many is still tried.
constexpr uint64_t kSampleStride = 10;

std::string family_key(Traps::Kind kind, std::string_view site, std::string_view part) {
  return std::string(1, static_cast<char>(kind)).append(site).append(" ").append(part);
}

std::string name_and_value(const Parameter& parameter) {
  return std::string(parameter.name).append("=").append(parameter.value);
}

// "fr", "print" and "2" are choices that the site offers, and "8f3a91" or "417" are ids.
bool is_choice(std::string_view value) {
  return value.size() == 1 || std::none_of(value.begin(), value.end(), is_digit);
}

void release(Traps::Family& family, std::vector<uint32_t>& released) {
  released.insert(released.end(), family.held.begin(), family.held.end());
  family.held.clear();
}

void revive(Traps::Family& family, std::vector<uint32_t>& released) {
  ++family.fruitful;
  family.waste = 0;
  release(family, released);
}

void charge(Traps::Family& family, uint64_t cost) {
  ++family.barren;
  family.waste += cost;
}

// Whether the address is one of many such as /?p=417, which nearly all differ from each other.
bool is_in_register(const AddressShape& shape, const Traps::Family& stem) {
  return shape.has_serial_parameter() && !stem.is_dated && 10 * stem.repeats <= stem.asked;
}

}  // namespace

bool Traps::Family::repeats_first(const Content& content) const {
  return first && (first->identity == content.identity ||
                   (parameter->is_session && first->wording == content.wording));
}

Traps::Family& Traps::family(Kind kind, std::string_view site, std::string_view part) {
  const auto [entry, is_new] = families_.try_emplace(family_key(kind, site, part));
  if (is_new) entry->second = {kind, std::string(site), std::string(part)};
  return entry->second;
}

const Traps::Family* Traps::find(Kind kind, std::string_view site, std::string_view part) const {
  const auto found = families_.find(family_key(kind, site, part));
  return found == families_.end() ? nullptr : &found->second;
}

Traps::Family& Traps::variants_of(std::string_view url, std::string_view name) {
  Family& variants = family(Kind::kVariants, without_parameter(url, name), name);
  variants.parameter = &family(Kind::kParameter, origin_of(url), name);
  if (!variants.first) variants.first = content_of_(variants.site);
  return variants;
}

// Each single parameter has an allowance of its own, so that filters cannot use up that of a list's
// pages.
Traps::Family& Traps::queries_of(std::string_view url, const AddressShape& shape) {
  return family(Kind::kQueries, url.substr(0, url.find('?')),
                shape.parameters.size() == 1 ? shape.parameter_names() : "");
}

bool Traps::is_spent(const Family& family) const {
  return family.waste / kCostOfRepeat >= options_.patience;
}

Traps::Decision Traps::decide(const Lead& lead) {
  const AddressShape shape(lead.url);
  Family* holder = nullptr;
  for (const Parameter& parameter : shape.parameters) {
    if (holder == nullptr) holder = holder_by_parameter(lead, parameter);
  }
  if (holder == nullptr) holder = holder_by_yield(lead, shape);
  if (holder != nullptr) {
    if (holder->kind == Kind::kVariants && holder->held.empty())
      holder->parameter->holding.push_back(holder);
    holder->held.push_back(lead.number);
    return Decision::kHold;
  }

  // A family gets a batch at a time, so that little is lost before it is judged. The batches
  // double, so a sound family of any size needs few rounds.
  std::vector<Family*> batched{&family(Kind::kStem, shape.stem, shape.parameter_names())};
  if (shape.is_garbled) batched.push_back(&family(Kind::kTail, origin_of(lead.url), shape.tail));
  for (const Parameter& parameter : shape.parameters)
    batched.push_back(&family(Kind::kParameter, origin_of(lead.url), parameter.name));
  for (Family* each : batched) {
    if (std::exchange(each->round, round_) != round_) each->asked_in_round = 0;
    if (each->asked_in_round >= std::max(options_.patience, each->asked - each->asked_in_round))
      return Decision::kNextRound;
  }
  for (Family* each : batched) {
    ++each->asked;
    ++each->asked_in_round;
  }
  if (batched[0]->asked <= options_.patience && shape.is_dated) batched[0]->is_dated = true;
  for (const Parameter& parameter : shape.parameters) ++variants_of(lead.url, parameter.name).asked;
  if (lead.was_on_query_page && !shape.parameters.empty()) ++queries_of(lead.url, shape).asked;
  return Decision::kFetch;
}

Traps::Family* Traps::holder_by_parameter(const Lead& lead, const Parameter& parameter) {
  constexpr uint64_t kTriesForChoices = 8;
  Family& variants = variants_of(lead.url, parameter.name);
  Family& everywhere = *variants.parameter;
  const Family* value = find(Kind::kValue, everywhere.site, name_and_value(parameter));
  if (variants.fruitful > 0) return nullptr;
  const bool has_mattered = value != nullptr && value->fruitful > 0;
  if (has_mattered) return nullptr;
  if (is_spent(variants)) return &variants;
  if (!is_spent(everywhere)) return nullptr;
  // Without the bare address, the first variant is only something to compare the next with.
  const uint64_t for_comparing = content_of_(variants.site) ? 0 : 1;
  const uint64_t tries = is_choice(parameter.value) ? kTriesForChoices : 1;
  if (variants.asked < for_comparing + tries) return nullptr;
  return &variants;
}

Traps::Family* Traps::holder_by_yield(const Lead& lead, const AddressShape& shape) {
  Family& stem = family(Kind::kStem, shape.stem, shape.parameter_names());
  const bool is_sampled =
      lead.is_vouched && hash_bytes(path_and_query_of(lead.url)) % kSampleStride == 0;
  if (!shape.parameters.empty() && !is_sampled) {
    const auto is_unindexed = [&](const Family& each) {
      return each.fruitful == 0 && each.unindexed >= options_.patience;
    };
    for (const Parameter& parameter : shape.parameters) {
      Family& value = family(Kind::kValue, origin_of(lead.url), name_and_value(parameter));
      if (is_unindexed(value)) return &value;
    }
    if (is_unindexed(stem)) return &stem;
  }
  if (lead.was_on_query_page && !shape.parameters.empty() && !is_in_register(shape, stem) &&
      (!lead.is_vouched || shape.parameters.size() > 1)) {
    Family& queries = queries_of(lead.url, shape);
    if (queries.asked >= options_.variants && stem.fruitful <= stem.barren) return &queries;
  }
  if (lead.is_vouched) return nullptr;
  if (Family& tail = family(Kind::kTail, origin_of(lead.url), shape.tail); is_spent(tail))
    return &tail;
  return is_spent(stem) ? &stem : nullptr;
}

std::vector<uint32_t> Traps::record(const Outcome& outcome) {
  std::vector<uint32_t> released;
  const AddressShape shape(outcome.url);
  const bool is_fruitful = outcome.yield == Yield::kNew || outcome.leads_on;
  // Most pages are plain and new, and belong to no family that has been opened.
  if (!outcome.was_suspect && shape.parameters.empty()) {
    if (!is_fruitful) return released;
    if (find(Kind::kStem, shape.stem, "") != nullptr)
      revive(family(Kind::kStem, shape.stem, ""), released);
    if (find(Kind::kTail, origin_of(outcome.url), shape.tail) != nullptr)
      revive(family(Kind::kTail, origin_of(outcome.url), shape.tail), released);
    return released;
  }

  Family& stem = family(Kind::kStem, shape.stem, shape.parameter_names());
  Family& tail = family(Kind::kTail, origin_of(outcome.url), shape.tail);
  bool is_due_to_parameter = false;
  for (const Parameter& parameter : shape.parameters)
    is_due_to_parameter = compare_with_sibling(outcome, parameter, released) || is_due_to_parameter;
  if (is_due_to_parameter || outcome.yield == Yield::kRepeat) ++stem.repeats;
  if (is_fruitful) {
    revive(stem, released);
    if (shape.parameters.empty()) revive(tail, released);
  } else if (is_due_to_parameter && !shape.is_garbled) {
    // The parameter's own families pay for it, and those still try each page.
    charge(stem, 0);
  } else if (outcome.yield != Yield::kNothingNew || shape.is_garbled) {
    charge(stem, kCostOfRepeat);
    if (shape.parameters.empty()) charge(tail, kCostOfRepeat);
  } else if (shape.is_plain() && shape.is_numbered && !stem.is_dated) {
    // These may be a large register, which is wide and shallow. So each round pays for two steps at
    // most, as a chain that runs both ways does.
    if (std::exchange(stem.last_wasted_round, round_) != round_) stem.wasted_in_round = 0;
    charge(stem, ++stem.wasted_in_round <= 2 ? kCostOfStep : 0);
  } else if (!outcome.was_vouched && is_in_register(shape, stem)) {
    charge(stem, outcome.extends_family ? kCostOfStep : kCostOfLeaf);
  } else {
    charge(stem, outcome.was_vouched ? 0 : kCostOfNothingNew);
  }
  const bool is_unindexed = outcome.yield == Yield::kUnindexed && !is_fruitful;
  stem.unindexed += is_unindexed ? 1 : 0;
  for (const Parameter& parameter : shape.parameters) {
    Family& value = family(Kind::kValue, origin_of(outcome.url), name_and_value(parameter));
    value.unindexed += is_unindexed ? 1 : 0;
    if (const Family& variants = variants_of(outcome.url, parameter.name);
        is_fruitful && variants.fruitful > 0) {
      revive(value, released);
      // A choice that matters here, such as a language, may matter where it was kept back too.
      if (value.fruitful == 1 && is_choice(parameter.value)) {
        for (Family* holder : std::exchange(variants.parameter->holding, {}))
          release(*holder, released);
      }
    }
    // One indexed page is enough to show that the value does not mean "keep out".
    if (outcome.yield != Yield::kUnindexed) value.unindexed = 0;
  }
  return released;
}

// A page says something about a parameter only beside another that differs from it in just that.
bool Traps::compare_with_sibling(const Outcome& outcome, const Parameter& parameter,
                                 std::vector<uint32_t>& released) {
  Family& variants = variants_of(outcome.url, parameter.name);
  Family& everywhere = *variants.parameter;
  if (!variants.first) {
    variants.first = outcome.content;
    return false;
  }
  if (outcome.yield == Yield::kCopy || variants.repeats_first(outcome.content)) {
    charge(variants, kCostOfRepeat);
    charge(everywhere, kCostOfRepeat);
    return true;
  }
  revive(variants, released);
  revive(everywhere, released);
  return false;
}

void Traps::note_session_parameter(std::string_view url, std::string_view name) {
  family(Kind::kParameter, origin_of(url), name).is_session = true;
}

bool Traps::has_session_parameter(std::string_view url) const {
  return std::ranges::any_of(parameters_of(url), [&](const Parameter& parameter) {
    const Family* everywhere = find(Kind::kParameter, origin_of(url), parameter.name);
    return everywhere != nullptr && everywhere->is_session;
  });
}

bool Traps::is_dated(const AddressShape& shape) const {
  const Family* stem = find(Kind::kStem, shape.stem, shape.parameter_names());
  return stem != nullptr && stem->asked > 0 ? stem->is_dated : shape.is_dated;
}

bool Traps::is_stray(std::string_view url) const {
  const AddressShape shape(url);
  const Family* tail = find(Kind::kTail, origin_of(url), shape.tail);
  return shape.is_garbled || (tail != nullptr && is_spent(*tail));
}

bool Traps::has_poor_record(const AddressShape& shape) const {
  const Family* stem = find(Kind::kStem, shape.stem, shape.parameter_names());
  return stem != nullptr && stem->waste >= kCostOfRepeat && stem->barren > stem->fruitful &&
         (stem->unindexed > 0 || is_spent(*stem));
}

std::vector<const Traps::Family*> Traps::holders() const {
  std::vector<const Family*> found;
  for (const auto& [key, each] : families_) {
    if (!each.held.empty()) found.push_back(&each);
  }
  std::sort(found.begin(), found.end(), [](const Family* a, const Family* b) {
    return std::tie(a->kind, a->site, a->part) < std::tie(b->kind, b->site, b->part);
  });
  return found;
}

std::vector<std::string_view> Traps::idle_parameters(std::string_view url) const {
  std::vector<std::string_view> idle;
  for (const Parameter& parameter : parameters_of(url)) {
    const Family* variants =
        find(Kind::kVariants, without_parameter(url, parameter.name), parameter.name);
    if (variants != nullptr && variants->fruitful == 0 &&
        (variants->parameter->is_session || is_spent(*variants) || is_spent(*variants->parameter)))
      idle.push_back(parameter.name);
  }
  return idle;
}

std::string Traps::without_idle_parameters(std::string_view url) const {
  std::string bare(url);
  for (const std::string_view name : idle_parameters(url)) bare = without_parameter(bare, name);
  return bare;
}

}  // namespace sitepath
