import { existsSync, readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { contributes } from "../../package.json";

const manual = readFileSync("docs/editor.md", "utf8");
const settings = contributes.configuration.properties;

test("the manual names every command, setting and colour, and nothing that is not there", () => {
  const documented = manual
    .match(/(?<=`)nearpair\.[\w.]+(?=`)/g)
    .filter((id) => id !== "nearpair.data");
  const declared = [
    ...contributes.commands.map(({ command }) => command),
    ...Object.keys(settings),
    // The manual gives the terms' colours as a range.
    ...contributes.colors.map(({ id }) => id).filter((id) => !/term[2-7]/.test(id)),
  ];
  expect(new Set(documented)).toEqual(new Set(declared));
});

test("the manual gives each command's title, each default and each key", () => {
  const rows = manual.replace(/ +/g, " ");
  for (const { command, title } of contributes.commands) {
    expect(rows).toContain(`| ${title} | \`${command}\` |`);
  }
  for (const [id, setting] of Object.entries(settings)) {
    expect(rows).toContain(`| \`${id}\` | \`${setting.default}\` |`);
  }
  for (const { key } of contributes.keybindings)
    expect(manual.toLowerCase()).toContain(`\`${key}\``);
});

test("every setting is described, and none can name a program or a path", () => {
  for (const setting of Object.values(settings)) {
    expect(setting.description ?? setting.markdownDescription).toMatch(/\w.*\.$/);
    expect(["boolean", "number"]).toContain(setting.type);
  }
});

test("menus, keys and the walkthrough refer to what exists", () => {
  const declared = contributes.commands.map(({ command }) => command);
  const { menus, keybindings, walkthroughs } = contributes;
  const uses = JSON.stringify([menus, keybindings, walkthroughs]);
  for (const [, id] of uses.matchAll(/ommand(?:":"|:)(nearpair[\w.]+)/g))
    expect(declared).toContain(id);
  for (const { media } of walkthroughs[0].steps) expect(existsSync(media.markdown)).toBe(true);
});
