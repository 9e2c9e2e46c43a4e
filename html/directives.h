// What a page tells browsers and robots to do, whether in a header or in a <meta>.
#pragma once

#include <string_view>

namespace sitepath {

// The address in "0; url=...", by the HTML standard's steps for a declarative refresh. It is empty
// if there is none, or if the page waits so long that it is there to be read.
std::string_view refresh_address(std::string_view content);

struct RobotsDirectives {
  bool noindex = false;
  bool nofollow = false;
};

// Reads those that are meant for us from robots meta tags and X-Robots-Tag headers, one to a line.
// "googlebot: noindex, nofollow" addresses another robot.
RobotsDirectives robots_directives(std::string_view lines);

}  // namespace sitepath
