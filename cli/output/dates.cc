#include "cli/output/dates.h"

#include <fmt/chrono.h>

namespace sitepath {

std::string utc_time(int64_t seconds) { return fmt::format("{:%F %T} UTC", fmt::gmtime(seconds)); }

}  // namespace sitepath
