import { execFile } from "node:child_process";
import { readFileSync, symlinkSync } from "node:fs";
import { delimiter, join } from "node:path";
import { promisify } from "node:util";
import { expect, test } from "vitest";
import { cli } from "../../support/lsp";
import { folderWith } from "../../support/scratch";

test("the documented Neovim set-up fills the quickfix list, unsaved text included", async () => {
  const [, setUp] = /```lua\n(.*?)```/s.exec(readFileSync("docs/protocol.md", "utf8"));
  const home = folderWith({
    "init.lua": setUp,
    "drive.lua": `
      vim.api.nvim_buf_set_lines(0, 0, -1, true, { "unsaved: lock  door" })
      vim.cmd("Nearpair lock door")
      vim.wait(60000, function() return #vim.fn.getqflist() > 0 end)
      for _, item in ipairs(vim.fn.getqflist()) do
        local name = vim.fn.fnamemodify(vim.fn.bufname(item.bufnr), ":t")
        io.stdout:write(table.concat({ name, item.lnum, item.col, item.text }, "|"), "\\n")
      end`,
  });
  symlinkSync(cli, join(home, "nearpair"));
  const cwd = folderWith({ "a.txt": "x\nlock the door", "b c.txt": "é😀 door lock", open: "" });
  const env = { HOME: home, PATH: home + delimiter + process.env.PATH };
  const args = ["--headless", "-n", "-u", join(home, "init.lua"), "open"];
  const commands = ["-c", `luafile ${join(home, "drive.lua")}`, "-c", "qall!"];
  const { stdout } = await promisify(execFile)("nvim", [...args, ...commands], { cwd, env });
  expect(stdout.trim().split("\n")).toEqual([
    "b c.txt|1|8|é😀 door lock",
    "open|1|10|unsaved: lock door",
    "a.txt|2|1|lock the door",
  ]);
});
