import iconv from "iconv-lite";
import { expect, test } from "vitest";
import { chunksOf, ChunkStream } from "../../../src/text/byte-stream";
import { BinaryContentError, utf8Of, Utf8Reader } from "../../../src/text/decode";
import { lookAhead } from "../../../src/text/encoding";
import { seeded } from "../../support/random";

/** As from a pipe: every chunk comes in the same memory. */
function* inChunks(bytes: Buffer, size: number) {
  const room = Buffer.alloc(size);
  for (let at = 0; at < bytes.length; at += size) yield room.subarray(0, bytes.copy(room, 0, at));
}

function read(bytes: Buffer, options = {}, chunkSize = 4099, readSize = 1 << 16) {
  const reader = new Utf8Reader(new ChunkStream(inChunks(bytes, chunkSize)), options);
  const parts = [];
  for (let length = readSize; length === readSize;) {
    const into = Buffer.alloc(readSize);
    parts.push(into.subarray(0, (length = reader.read(into))));
  }
  return { text: Buffer.concat(parts).toString(), doubt: reader.doubt };
}

const latin1 = (text: string) => Buffer.from(text, "latin1");
const joined = (...parts) => Buffer.concat(parts.map((part) => Buffer.from(part)));

const samples = [
  "lock the door",
  "Привет, мир\n",
  "我们在北京吃烤鸭，一二三。\n",
  "😀 café\r\n".repeat(900),
];

test.each(["utf8", "utf16le", "utf16be", "utf32le", "utf32be"])(
  "a %s mark beats the setting",
  (name) => {
    for (const text of [...samples, ""]) {
      expect(read(iconv.encode(text, name, { addBOM: true }), { encoding: "gbk" })).toEqual({
        text,
      });
    }
  },
);

test.each(["utf8", "utf16le", "utf16be"])("%s is recognised without a mark", (name) => {
  for (const text of samples) expect(read(iconv.encode(text, name))).toEqual({ text });
});

test("a stray byte leaves UTF-8 as it is, until strays outnumber valid sequences", () => {
  const mixed = (strays: number) => Buffer.concat([Buffer.from("é "), Buffer.alloc(strays, 0xe9)]);
  expect(read(mixed(1))).toEqual({ text: "é \ufffd", doubt: "mixed" });
  expect(read(mixed(2))).toEqual({ text: "Ã© éé", doubt: "guessed" });
  expect(read(Buffer.from([0x93, 0x80, 0x94]))).toEqual({ text: "“€”", doubt: "guessed" });
});

test("the count of valid and invalid bytes matches a plain one, wherever chunks are cut", () => {
  const random = seeded(7);
  const alphabet = [
    0x61, 0x80, 0x9f, 0xa0, 0xbf, 0xc1, 0xc3, 0xe0, 0xe2, 0xed, 0xf0, 0xf4, 0x8f, 0x90,
  ];
  for (let round = 0; round < 8000; round++) {
    const bytes = Buffer.from(
      Array.from({ length: 1 + random.below(7) }, () => random.pick(alphabet)),
    );
    const valid = [...bytes.toString()].filter((character) => character !== "\ufffd");
    const invalid = bytes.length - Buffer.byteLength(valid.join(""));
    const sequences = valid.filter((character) => character !== "a").length;
    const { text, doubt } = read(bytes, {}, 1 + random.below(4), 1 + random.below(8));
    expect(doubt).toBe(invalid > sequences ? "guessed" : invalid > 0 ? "mixed" : undefined);
    expect(text).toBe(invalid > sequences ? iconv.decode(bytes, "cp1252") : bytes.toString());
  }
});

test.each([
  ["a NUL and no line end", Buffer.from("lock\0door")],
  ["a NUL far into one long line", Buffer.from(`${"text ".repeat(1e5)}\n\0`)],
  ["nothing but NULs", Buffer.alloc(1 << 20)],
  ["text and then controls", Buffer.from("lock door\0\x01\x02")],
  ["text and then high bytes", Buffer.from("lock door\0\xf1\xb2", "latin1")],
  ["a late NUL", Buffer.from(`${"text ".repeat(3000)}\0`)],
  ["a NUL after a mark", Buffer.from("\ufeffa\0b", "utf16le")],
  ["the start of a PNG", Buffer.from("89504e470d0a1a0a0000000d49484452", "hex")],
  ["small 16-bit integers", Buffer.from(Uint16Array.of(1, 2, 3, 4).buffer)],
])("%s is binary", (_, bytes) => {
  expect(() => read(bytes)).toThrow(BinaryContentError);
  expect(read(bytes, { binaryAsText: true }).text).toContain("\0");
});

test.each([
  ["a crash", "boot ok\n\0\0\0\0disk failed\n"],
  ["rotation", `${"\0".repeat(3 << 20)}boot ok\n`],
  ["a crash after control bytes far in", `${"boot ok\n".repeat(2000)}\x01\0`],
  ["colours and form feeds", "\x1b[1mboot\tok\f\r\0"],
])("a log with NULs from %s is text", (_, text) => {
  expect(read(Buffer.from(text))).toEqual({ text });
});

test.each([1, 400])("UTF-16 appended to ASCII loses neither, with %i lines of it", (count) => {
  const appended = "disk failed\r\n".repeat(count);
  const { text } = read(joined("boot ok\r\n", Buffer.from(appended, "utf16le")));
  expect(text.replaceAll("\0", "")).toBe(`boot ok\r\n${appended}`);
});

test("the first byte beyond ASCII may come late, and the look-ahead starts there", () => {
  const ascii = "x".repeat(lookAhead + 5);
  const late = read(joined(ascii, latin1("caf\xe9")), {}, 1 << 20);
  expect([late.text.slice(-5), late.doubt]).toEqual(["xcafé", "guessed"]);
  const beyond = read(joined("é", ascii, latin1("\xe9 \xe9")), {}, 1 << 20);
  expect([beyond.text[0], beyond.text.slice(-4), beyond.doubt]).toEqual([
    "é",
    "x\ufffd \ufffd",
    "mixed",
  ]);
});

test("strings may be cut inside a surrogate pair", () => {
  const bytes = chunksOf(utf8Of(["a\ud83d", "", "\ude00b\ud83d"]));
  expect([...bytes].join("")).toBe("a😀b\ufffd");
});
