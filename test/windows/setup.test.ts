// What `npm test` and `npm start` need of a machine that is not set up like CI's.
import { execFileSync } from "node:child_process";
import { statSync } from "node:fs";
import { delimiter, join } from "node:path";
import { afterEach, expect, test, vi } from "vitest";
import { installPrograms } from "../../scripts/setup/dependencies.mjs";
import { findDesktopCode, findProgram, Unavailable } from "../../scripts/setup/programs.mjs";
import { folderWith } from "../support/scratch";

vi.mock("node:fs", { spy: true });
afterEach(() => vi.unstubAllEnvs());

const code = process.platform === "win32" ? "code.exe" : "code";

test("a folder on PATH that may not be looked into is passed over, as WindowsApps must be", () => {
  const folder = folderWith({ [code]: "" });
  vi.stubEnv("PATH", [folderWith({ [code]: "" }), folder].join(delimiter));
  vi.mocked(statSync).mockImplementationOnce(() => {
    throw Object.assign(new Error("permission denied"), { code: "EACCES" });
  });
  expect(findProgram("code")).toBe(join(folder, code));
});

test("the code of a remote terminal is not used, since it cannot load the extension", () => {
  const folder = folderWith({ [code]: "" });
  vi.stubEnv("PATH", folder).stubEnv("VSCODE_IPC_HOOK_CLI", "");
  expect(findDesktopCode()).toBe(join(folder, code));
  vi.stubEnv("VSCODE_IPC_HOOK_CLI", "/run/vscode-ipc.sock");
  expect(findDesktopCode()).toBeUndefined();
});

test("a program that cannot be installed is named, and does not end the run", () => {
  vi.stubEnv("PATH", folderWith());
  const install = () => installPrograms({ neovim: () => findProgram("nvim") });
  expect(install).toThrow(Unavailable);
  expect(install).toThrow(/neovim/);
});

test("a checkout has LF, whatever core.autocrlf says", () => {
  const args = ["-c", "core.autocrlf=true", "cat-file", "--filters", "HEAD:package.json"];
  expect(execFileSync("git", args, { encoding: "utf8" })).toMatch(/^{\n[^\r]+$/);
});
