// Moments in time, for people.
#pragma once

#include <cstdint>
#include <string>

namespace sitepath {

// "2026-01-31 09:30:00 UTC", from seconds since 1970.
std::string utc_time(int64_t seconds);

}  // namespace sitepath
