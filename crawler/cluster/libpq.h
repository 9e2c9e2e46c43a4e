// The functions of libpq that a cluster uses. It is loaded for the first connection.
#pragma once

#include <libpq-fe.h>

#include "base/shared_library.h"

namespace sitepath {

struct Libpq {
  SharedLibrary library{"libpq.so.5", "libpq5"};
  SITEPATH_IMPORT(PQclear);
  SITEPATH_IMPORT(PQconnectdbParams);
  SITEPATH_IMPORT(PQconninfoFree);
  SITEPATH_IMPORT(PQconninfoParse);
  SITEPATH_IMPORT(PQconsumeInput);
  SITEPATH_IMPORT(PQerrorMessage);
  SITEPATH_IMPORT(PQfinish);
  SITEPATH_IMPORT(PQflush);
  SITEPATH_IMPORT(PQgetResult);
  SITEPATH_IMPORT(PQgetlength);
  SITEPATH_IMPORT(PQgetvalue);
  SITEPATH_IMPORT(PQisBusy);
  SITEPATH_IMPORT(PQnfields);
  SITEPATH_IMPORT(PQntuples);
  SITEPATH_IMPORT(PQresultErrorField);
  SITEPATH_IMPORT(PQresultStatus);
  SITEPATH_IMPORT(PQsendQueryParams);
  SITEPATH_IMPORT(PQsetNoticeProcessor);
  SITEPATH_IMPORT(PQsetnonblocking);
  SITEPATH_IMPORT(PQsocket);
  SITEPATH_IMPORT(PQstatus);
};

const Libpq& libpq();

}  // namespace sitepath
