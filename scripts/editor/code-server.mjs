import { spawn } from "node:child_process";
import { once } from "node:events";
import { mkdirSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { run } from "../setup/programs.mjs";
import { installCodeServer } from "./install.mjs";

/**
 * Starts code-server on 127.0.0.1, with all its data under `home`.
 * It asks for `password` if there is one, and `settings` replace the user settings.
 */
export async function startCodeServer({ home, vsix, password, port = 0, settings, args = [] }) {
  const [node, codeServer] = installCodeServer();
  const user = join(home, "data", "User");
  mkdirSync(user, { recursive: true });
  if (settings) writeFileSync(join(user, "settings.json"), JSON.stringify(settings));
  const command = [
    codeServer,
    ...["--config", join(home, "config.yaml")],
    ...["--user-data-dir", join(home, "data")],
    ...["--extensions-dir", join(home, "extensions")],
  ];
  const env = {
    ...process.env,
    PASSWORD: password,
    XDG_DATA_HOME: home,
    // No marketplace, so nothing is fetched.
    EXTENSIONS_GALLERY: "{}",
    // Each of these would override an argument, or hand the work to an editor that is running.
    CODE_SERVER_HOST: undefined,
    HASHED_PASSWORD: undefined,
    PORT: undefined,
    VSCODE_IPC_HOOK_CLI: undefined,
  };
  if (vsix) run(node, [...command, "--force", "--install-extension", vsix], { env, stdio: "pipe" });

  command.push("--bind-addr", `127.0.0.1:${port}`, "--auth", password ? "password" : "none");
  command.push("--disable-telemetry", "--disable-update-check", "--disable-proxy", ...args);
  // In a process group of its own, so that its extension hosts and their servers end with it.
  const child = spawn(node, command, { env, detached: true, stdio: ["ignore", "pipe", "pipe"] });
  const exited = once(child, "exit");
  const kill = () => {
    if (child.exitCode === null && child.signalCode === null) process.kill(-child.pid, "SIGKILL");
  };
  process.once("exit", kill);
  for (const signal of ["SIGINT", "SIGTERM", "SIGHUP"])
    process.once(signal, () => process.exit(130));

  let log = "";
  const origin = await new Promise((resolve, reject) => {
    for (const stream of [child.stdout, child.stderr]) {
      stream.on("data", (chunk) => {
        log += chunk;
        const listening = /listening on (http:\/\/[\d.]+:\d+)\//.exec(log);
        if (listening) resolve(listening[1]);
      });
    }
    exited.then(() => reject(new Error(`code-server did not start:\n${log}`)), reject);
  });
  return {
    origin,
    async stop() {
      kill();
      await exited;
    },
  };
}
