#include <fmt/core.h>

#include <limits>

#include "base/error.h"
#include "base/numbers.h"
#include "cli/commands/commands.h"
#include "cli/explorer/server.h"
#include "cli/output/console.h"
#include "pipeline/job_file.h"

namespace sitepath {

Command serve_command(Context& context) {
  const auto given = std::make_shared<ServerOptions>();
  const auto set_port = [given](const std::string& text) {
    const uint64_t port = parse_count(text, 0);
    if (port > std::numeric_limits<uint16_t>::max()) throw InputError("{} is past 65535", text);
    given->port = static_cast<int>(port);
  };
  std::vector<Option> options = context.for_reading(
      {{"--config", "FILE", "A job, for its database and the settings and rules of its audit",
        [given](const std::string& path) { given->job = read_job_file(path); }},
       {"--port", "N", "The port; 0 takes any that is free (8080)", set_port},
       text_option("--host", "ADDRESS", "The address to listen on (127.0.0.1)", given->host),
       list_option("--allow-host", "NAME", "Another name by which it may be reached",
                   given->allowed_hosts),
       {"--timeout", "SECONDS", "The longest that a request may take (10)",
        [given](const std::string& text) { given->bounds.seconds = parse_time_limit(text); }},
       {"--max-memory", "BYTES", "The most that a request may need (500MB)",
        [given](const std::string& text) { given->bounds.bytes = parse_count(text, 1); }},
       count_option("--max-rows", "The most rows in one answer (1000)", given->bounds.rows)});
  options.pop_back();  // It has no use for --format.
  return {
      "serve", "Explore the site in a browser", {"serve --port 8080"}, options, [&context, given] {
        if (!context.db) context.db = given->job.db;
        context.open_site();  // A missing database is an error now, not at the first request.
        serve_explorer(
            *given, [&context] { return context.open_site(); },
            [](const std::string& url) {
              tell(fmt::format("The explorer is at {} (Ctrl-C stops it)", url));
            });
        return kDone;
      }};
}

}  // namespace sitepath
