#include "crawler/fetch/libcurl.h"

namespace sitepath {

const Libcurl& libcurl() {
  static const Libcurl loaded;
  return loaded;
}

}  // namespace sitepath
