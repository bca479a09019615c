// The server decodes a closed file and the editor an open one. Both must select the same text.
import { rmSync } from "node:fs";
import iconv from "iconv-lite";
import * as vscode from "vscode";
import {
  activePath,
  eventually,
  jump,
  jumpInWorkspace,
  reset,
  run,
  selected,
  withSetting,
  write,
} from "./support";

const latin = "one\r\ncafé: walrus tusk\r\n";
const wide = (text, order) => iconv.encode(text, `utf16${order}`);
const stray = Buffer.concat([Buffer.from("é é "), Buffer.of(0xff), Buffer.from(" walrus tusk")]);

/** Each has one result, whose first match is `match`, at `at`. */
const samples = {
  "UTF-8 with a mark": { bytes: "\uFEFFwalrus tusk", at: "0:0" },
  "UTF-8 with a stray byte": { bytes: stray, at: "0:6" },
  "UTF-16 LE with a mark": { bytes: wide(`\uFEFF${latin}`, "le"), at: "1:6" },
  "UTF-16 BE with a mark": { bytes: wide(`\uFEFF${latin}`, "be"), at: "1:6" },
  "UTF-16 LE": { bytes: wide(latin, "le"), at: "1:6" },
  "UTF-16 BE": { bytes: wide(latin, "be"), at: "1:6" },
  "Windows-1252": { bytes: iconv.encode(latin, "windows1252"), at: "1:6" },
  "Windows-1251": encoded("windows1251", "раз\nвот Морж клык", "морж клык", "1:4", "Морж"),
  GBK: encoded("gbk", "一\n这是海象的长牙", "海象 长牙", "1:2", "海象"),
  "Shift-JIS": encoded("shiftjis", "一\nこれはセイウチの牙", "セイウチ 牙", "1:3", "セイウチ"),
  "CR line ends": { bytes: "one\rtwo\r walrus tusk\r", at: "2:1" },
  "CR CR LF line ends": { bytes: "one\r\r\n walrus tusk\r\r\n", at: "2:1" },
  "mixed line ends": { bytes: "one\r\ntwo\nthree\r walrus\r\ntusk\n", at: "3:1" },
  "emoji and no-break spaces": { bytes: "👩‍👩‍👧\u00A0walrus\u00A0tusk", at: "0:9" },
  "decomposed accents": decomposed("élan", "été élan défense", "élan défense", "0:6"),
  "decomposed Hangul": decomposed("바다", "한 바다 코끼리", "바다 코끼리", "0:4"),
  "İ and final sigma": { bytes: "İİ İzmir ΟΔΟΣ", query: "izmir οδος", at: "0:3", match: "İzmir" },
};

function encoded(encoding, text, query, at, match) {
  return { encoding, bytes: iconv.encode(text, encoding), query, at, match };
}

function decomposed(match, text, query, at) {
  return { bytes: text.normalize("NFD"), query, at, match: match.normalize("NFD") };
}

async function check(path, { query = "walrus tusk", at, match = "walrus" }) {
  const expectMatch = () => eventually(() => [activePath(), selected()], [path, `${at} ${match}`]);
  await jumpInWorkspace(query);
  await expectMatch();

  await run("cursorBottom");
  await eventually(() => vscode.window.activeTextEditor.selection.isEmpty, true);
  await jump(query);
  await expectMatch();
}

describe("A match is selected, closed or open, in", () => {
  for (const [name, sample] of Object.entries(samples)) {
    it(name, async () => {
      const path = `encodings/${name}.txt`;
      const { fsPath } = write(path, sample.bytes);
      try {
        await withSetting("files.encoding", sample.encoding, () => check(path, sample));
      } finally {
        await reset();
        rmSync(fsPath);
      }
    });
  }
});
