// The functions of libcurl that the crawler uses. It is loaded for the first request.
#pragma once

#include <curl/curl.h>

#include "base/shared_library.h"

namespace sitepath {

struct Libcurl {
  SharedLibrary library{"libcurl.so.4", "libcurl4"};
  SITEPATH_IMPORT(curl_easy_cleanup);
  SITEPATH_IMPORT(curl_easy_getinfo);
  SITEPATH_IMPORT(curl_easy_init);
  SITEPATH_IMPORT(curl_easy_setopt);
  SITEPATH_IMPORT(curl_easy_strerror);
  SITEPATH_IMPORT(curl_global_init);
  SITEPATH_IMPORT(curl_multi_add_handle);
  SITEPATH_IMPORT(curl_multi_cleanup);
  SITEPATH_IMPORT(curl_multi_info_read);
  SITEPATH_IMPORT(curl_multi_init);
  SITEPATH_IMPORT(curl_multi_perform);
  SITEPATH_IMPORT(curl_multi_poll);
  SITEPATH_IMPORT(curl_multi_remove_handle);
  SITEPATH_IMPORT(curl_multi_setopt);
  SITEPATH_IMPORT(curl_multi_wakeup);
  SITEPATH_IMPORT(curl_share_cleanup);
  SITEPATH_IMPORT(curl_share_init);
  SITEPATH_IMPORT(curl_share_setopt);
  SITEPATH_IMPORT(curl_slist_append);
  SITEPATH_IMPORT(curl_slist_free_all);
};

const Libcurl& libcurl();

}  // namespace sitepath
