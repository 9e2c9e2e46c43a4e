// Keeps account of what each family of addresses has yielded, and says when one should get no more
// requests. docs/crawling.md gives the rules with examples.
//
// Losing a page is worse than fetching a copy. So a plain address that a page with something new
// links to never comes here. A family that has been cut short goes on as soon as any member proves
// new. And a parameter that has changed nothing so far is still tried once on each page, in case it
// matters there.
//
// Nothing here depends on timing, provided that the calls come in the same order.
#pragma once

#include <functional>
#include <optional>
#include <string>
#include <unordered_map>
#include <vector>

#include "crawler/address_shape.h"
#include "crawler/explore/novelty.h"
#include "crawler/options.h"
#include "crawler/record/known_urls.h"

namespace sitepath {

class Traps {
 public:
  enum class Kind {
    kStem,  // Addresses with one stem and the same parameters, such as those of a calendar.
    kTail,  // Paths with one last segment, such as those that a wrong link makes on every page.
    kParameter,  // Addresses with one parameter, which may change nothing, such as a session's id.
    kVariants,   // The values of one parameter on one page.
    kValue,      // Addresses with one value of a parameter, such as action=edit.
    kQueries,    // The queries on one path, for limits.variants.
  };

  // The two hashes by which a page is compared with its siblings: those of its VisitSummary.
  struct Content {
    uint64_t identity;
    uint64_t wording;
  };

  struct Family {
    Kind kind;
    std::string
        site;  // The origin, the stem, the path, or for kVariants the URL without the parameter.
    std::string part;             // The parameters, the tail, or the name and value.
    Family* parameter = nullptr;  // For kVariants: the family of the parameter on all pages.

    uint64_t waste = 0;  // What it has cost since it last gave anything new.
    uint64_t asked = 0;
    uint64_t fruitful = 0;
    uint64_t barren = 0;
    uint64_t unindexed = 0;
    uint64_t repeats = 0;
    uint64_t round = 0;  // The last in which it was asked, and how often that was.
    uint64_t asked_in_round = 0;
    uint64_t last_wasted_round = 0;
    uint64_t wasted_in_round = 0;
    bool is_dated = false;
    bool is_session = false;       // For kParameter: it holds a session's id.
    std::optional<Content> first;  // For kVariants: what its first page was.
    std::vector<Family*>
        holding;  // For kParameter: the families of its variants that have kept any back.
    std::vector<uint32_t> held;  // The caller's numbers of the addresses that it has kept back.

    // For kVariants: whether a page is the same as its first. Beside a session's id, a difference
    // in numbers or ids alone is none.
    bool repeats_first(const Content& content) const;
  };

  // Gives the content of a page that has been judged, from its URL.
  using ContentOf = std::function<std::optional<Content>(std::string_view)>;

  // The options must outlive this.
  Traps(const ScopeOptions& options, ContentOf content_of)
      : options_(options), content_of_(std::move(content_of)) {}

  // A round's addresses are all chosen before any of them is judged.
  void begin_round() { ++round_; }

  struct Lead {
    uint32_t number;  // The caller's.
    std::string_view url;
    bool is_vouched;  // A page with something new links to it.
    bool was_on_query_page;
  };
  enum class Decision { kFetch, kNextRound, kHold };
  Decision decide(const Lead& lead);

  struct Outcome {
    std::string_view url;
    Yield yield;
    Content content;
    bool was_suspect;  // It was fetched by leave of decide().
    bool was_vouched;
    bool
        leads_on;  // Although it is not new itself, it is the first to link to other kinds of page.
    bool extends_family;  // Likewise, it is the first to link to another of its own family.
  };
  // Returns the numbers of the addresses that were held and deserve another decision.
  std::vector<uint32_t> record(const Outcome& outcome);

  void note_session_parameter(std::string_view url, std::string_view name);
  bool has_session_parameter(std::string_view url) const;

  // Whether addresses like this one are dates. A family is known by its first members, since a
  // calendar runs on past any plausible year, and a register passes through the number 2024.
  bool is_dated(const AddressShape& shape) const;
  // Whether it is garbled, or ends in a segment that has kept giving repeats.
  bool is_stray(std::string_view url) const;
  // Whether addresses like this one have mostly been repeats, or kept out of the index.
  bool has_poor_record(const AddressShape& shape) const;

  // The families that hold addresses back, in a fixed order.
  std::vector<const Family*> holders() const;
  // The parameters that have been shown to change nothing, on this URL's page too.
  std::vector<std::string_view> idle_parameters(std::string_view url) const;
  std::string without_idle_parameters(std::string_view url) const;

 private:
  Family& family(Kind kind, std::string_view site, std::string_view part);
  const Family* find(Kind kind, std::string_view site, std::string_view part) const;
  Family& variants_of(std::string_view url, std::string_view name);
  Family& queries_of(std::string_view url, const AddressShape& shape);
  bool is_spent(const Family& family) const;
  Family* holder_by_yield(const Lead& lead, const AddressShape& shape);
  Family* holder_by_parameter(const Lead& lead, const Parameter& parameter);
  // Returns whether the page is the same as one that differs from it only in this parameter.
  bool compare_with_sibling(const Outcome& outcome, const Parameter& parameter,
                            std::vector<uint32_t>& released);

  const ScopeOptions& options_;
  ContentOf content_of_;
  std::unordered_map<std::string, Family> families_;
  uint64_t round_ = 1;
};

inline Traps::Content content_of(const VisitSummary& answer) {
  return {answer.identity, answer.wording};
}

}  // namespace sitepath
