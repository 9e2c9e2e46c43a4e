// One function, in a file of its own, makes each command.
#pragma once

#include "cli/context.h"

namespace sitepath {

Command crawl_command(Context& context);
Command audit_command(Context& context);
Command import_command(Context& context);
Command tree_command(Context& context);
Command query_command(Context& context);
Command explain_command(Context& context);
Command examples_command(Context& context);
Command search_command(Context& context);
Command labels_command(Context& context);
Command schema_command(Context& context);
Command index_command(Context& context);
Command view_command(Context& context);
Command rewrite_command(Context& context);
Command compare_command(Context& context);
Command report_command(Context& context);
Command check_command(Context& context);
Command crawls_command(Context& context);
Command diff_command(Context& context);
Command export_command(Context& context);
Command serve_command(Context& context);
Command worker_command(Context& context);
Command experiments_command(Context& context);
Command manual_command(Context& context);
Command completion_command(Context& context);

}  // namespace sitepath
