// SQLite writes a commit or a checkpoint whole, and only then asks the disk for it, so the
// processor and the disk take turns. This has the disk start on each megabyte as soon as it is
// written, and leaves SQLite's own wait with less to do. What is durable, and when, stays as it
// was.
#pragma once

namespace sitepath {

// It holds for all connections of the process, and must be called before the first is opened. It
// does nothing with a build of SQLite that does not let its calls to the system be replaced.
void use_early_writeback();

}  // namespace sitepath
