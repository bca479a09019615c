import { spawn } from "node:child_process";
import { once } from "node:events";
import { existsSync, mkdirSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { run } from "../setup/programs.mjs";
import { installCodeServer } from "./install.mjs";

/** No advertisement and no chat, which has no service to reach. */
export const plainSettings = {
  "chat.disableAIFeatures": true,
  "workbench.secondarySideBar.defaultVisibility": "hidden",
  "workbench.startupEditor": "none",
};

/**
 * Starts code-server on 127.0.0.1, with all its data under `home`.
 * It asks for `password` if there is one, and a new `home` starts with `settings`.
 */
export async function startCodeServer({ home, vsix, password, port = 0, settings, args = [] }) {
  const [node, codeServer] = installCodeServer();
  const settingsFile = join(home, "data/User/settings.json");
  mkdirSync(dirname(settingsFile), { recursive: true });
  if (!existsSync(settingsFile)) writeFileSync(settingsFile, JSON.stringify(settings, null, 2));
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
