// Tells which pages are copies of others. A page is a copy if its main content is the same as
// another's, or all but the same, and either its canonical link names that page or it is at a twin
// address. Neither proves anything alone: templates get canonicals wrong, and two pages may say the
// same by mistake, which their owner should hear of.
#pragma once

#include <map>
#include <set>

#include "crawler/explore/leads.h"
#include "crawler/explore/traps.h"
#include "crawler/record/crawl_record.h"
#include "crawler/record/known_urls.h"

namespace sitepath {

class CopyFinder {
 public:
  // All of these must outlive it.
  CopyFinder(KnownUrls& known, const ByUrl<LeadState>& states, const Scope& scope,
             const Traps& traps, const DocumentReader& documents)
      : known_(known), states_(states), scope_(scope), traps_(traps), documents_(documents) {}

  // Whether two pages at twin addresses are one. False unless both have answered 200 and been read.
  bool have_same_content(UrlId a, UrlId b) const;

  // Whether a page is a copy of the one that its canonical link names. A false claim is remembered,
  // and counts against later ones that name the same page.
  bool weigh_claim(UrlId page, UrlId original);

  // Sets `copy_of` on every admitted page that is a copy. An address with a parameter that has been
  // found to change nothing is the twin of the one without it.
  void mark_copies();

 private:
  Likeness compare(UrlId a, UrlId b) const;
  void mark_by_canonicals();
  void mark_twins();
  void mark_repeats_of_bare_addresses();
  void mark_strays();
  void mark_if_repeat(UrlId page, UrlId original);
  UrlId last_original(UrlId page) const;
  bool is_better_original(UrlId a, UrlId b) const;

  KnownUrls& known_;
  const ByUrl<LeadState>& states_;
  const Scope& scope_;
  const Traps& traps_;
  const DocumentReader& documents_;
  // By page: the identities of the different pages that name it as their canonical.
  std::map<uint32_t, std::set<uint64_t>> false_claims_;
};

}  // namespace sitepath
