#include "crawler/cluster/libpq.h"

namespace sitepath {

const Libpq& libpq() {
  static const Libpq loaded;
  return loaded;
}

}  // namespace sitepath
