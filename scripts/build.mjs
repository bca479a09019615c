// Builds dist/. Name targets to build only those: `node scripts/build.mjs server`.
import { buildClient } from "./build/client.mjs";
import { buildHelperThreads } from "./build/helper-threads.mjs";
import { buildLibrary } from "./build/library.mjs";
import { buildNotices } from "./build/notices.mjs";
import { buildServer } from "./build/server.mjs";

const targets = {
  library: buildLibrary,
  server: () => Promise.all([buildServer(), buildHelperThreads()]),
  client: buildClient,
};
const named = process.argv.slice(2);

for (const name of named.length > 0 ? named : Object.keys(targets)) {
  if (!(name in targets)) throw new Error(`No build target "${name}".`);
  await targets[name]();
}
buildNotices();
