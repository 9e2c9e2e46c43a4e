// What the crawl loop needs of whoever decides which URLs to visit.
#pragma once

#include <string>
#include <vector>

#include "crawler/visit.h"

namespace sitepath {

class Frontier {
 public:
  virtual ~Frontier() = default;

  // The tasks that have come up since the last call. Called many times a second.
  virtual std::vector<Task> take() = 0;

  // Once for each task taken, unless its host was withdrawn.
  virtual void complete(Visit visit) = 0;

  // The hosts, as "name:port", whose earlier tasks must be dropped, because they have been lost to
  // someone else. Called after each take(), whose own tasks stand.
  virtual std::vector<std::string> withdrawn_hosts() { return {}; }

  virtual bool is_finished() const = 0;
};

}  // namespace sitepath
