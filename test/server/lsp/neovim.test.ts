// Runs the set-up from the docs on the `nvim` on PATH, and on the one that NEARPAIR_NVIM names, if any.
import { execFile } from "node:child_process";
import { readFileSync, symlinkSync } from "node:fs";
import { delimiter, join } from "node:path";
import { promisify } from "node:util";
import { describe, expect, test } from "vitest";
import { cli } from "../../support/lsp";
import { type Files, folderWith } from "../../support/scratch";

const [, setUp] = /```lua\n(.*?)```/s.exec(readFileSync("docs/protocol.md", "utf8"));

describe.each(["nvim", process.env.NEARPAIR_NVIM].filter(Boolean))(
  "the documented set-up, in %s",
  (nvim) => {
    /** Opens the file `open`, runs the Lua script, and gives the lines that it passed to `say`. */
    async function drive(files: Files, script: string) {
      const say = String.raw`local function say(...) io.stdout:write(table.concat({ ... }, "|"), "\n") end`;
      const home = folderWith({ "init.lua": setUp, "drive.lua": `${say}\n${script}` });
      symlinkSync(cli, join(home, "nearpair"));
      const env = { HOME: home, PATH: home + delimiter + process.env.PATH };
      const args = ["--headless", "-n", "-u", join(home, "init.lua"), "open"];
      const commands = ["-c", `luafile ${join(home, "drive.lua")}`, "-c", "qall!"];
      const { stdout } = await promisify(execFile)(nvim, [...args, ...commands], {
        cwd: folderWith(files),
        env,
      });
      return stdout.trim().split("\n");
    }

    test("fills the quickfix list, unsaved text included, and shows hints", async () => {
      const files = { "a.txt": "x\nlock the door", "b c.txt": "é😀 door lock", open: "" };
      const lines = await drive(
        files,
        `
      vim.api.nvim_buf_set_lines(0, 0, -1, true, { "unsaved: lock  door" })
      vim.cmd("Nearpair lock door")
      vim.wait(60000, function() return #vim.fn.getqflist() > 0 end)
      for _, item in ipairs(vim.fn.getqflist()) do
        say(vim.fn.fnamemodify(vim.fn.bufname(item.bufnr), ":t"), item.lnum, item.col, item.text)
      end
      vim.notify = function(message) say(message) end
      vim.cmd("Nearpair lock w/5 door")
      vim.wait(60000, function() return #vim.fn.getqflist() == 0 end)`,
      );
      expect(lines).toEqual([
        "b c.txt|1|8|é😀 door lock",
        "open|1|10|unsaved: lock door",
        "a.txt|2|1|lock the door",
        "No results in 3 files.",
        expect.stringContaining("Try :Nearpair lock NEAR/5 door"),
      ]);
    });

    test("shows the distance to the anchors in the editor's own hover", async () => {
      const lines = await drive(
        { open: "heron\n\notter" },
        `
      vim.cmd("NearpairAnchors otter")
      vim.lsp.buf.hover()
      vim.wait(60000, function() return #vim.api.nvim_list_wins() > 1 end)
      say(unpack(vim.api.nvim_buf_get_lines(vim.api.nvim_win_get_buf(vim.api.nvim_list_wins()[2]), 0, -1, true)))`,
      );
      expect(lines).toEqual([
        expect.stringMatching(/^otter: 2 lines below\. Closest .* on line 1\.$/),
      ]);
    });
  },
);
