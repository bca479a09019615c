// Vitest needs native modules that are installed for one platform only, so these tests use Node's
// own runner, and are bundled into one file that Windows' Node can run.
import "./command-line";
import "./server";
