// The findings that an owner has accepted for now, so that only new ones fail a build.
//
// The file is meant to be kept with the site's sources, so it is a sorted table of text. It holds
// no line numbers and not where the site is served, since both change without anything being
// mended.
#pragma once

#include <array>
#include <set>
#include <string>

#include "audit/audit.h"

namespace sitepath {

class Baseline {
 public:
  // Throws InputError, naming the line.
  static Baseline read(const std::string& path);
  static std::string text_for(const Audit& audit);
  // An `incomplete` crawl is never accepted, since it would let every later fault pass unseen.
  static bool may_hold(const Audit& audit, const Finding& finding);

  // Takes the known findings out of the audit. Each entry accounts for one finding, so a page that
  // gains a second link to the same broken address has a new one.
  void set_aside_known(Audit& audit) const;

 private:
  using Entry = std::array<std::string, 4>;

  static Entry entry_for(const Audit& audit, const Finding& finding);

  std::multiset<Entry> entries_;
};

}  // namespace sitepath
