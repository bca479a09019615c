import iconv from "iconv-lite";
import { expect, test } from "vitest";
import { BinaryContentError, decode, detectEncoding } from "../../../src/text/decode";
import { seeded } from "../../support/random";

function read(bytes: Buffer, requested?: string, chunkSize = 4096) {
  const chunks = Array.from({ length: Math.ceil(bytes.length / chunkSize) }, (_, index) =>
    bytes.subarray(index * chunkSize, (index + 1) * chunkSize),
  );
  const encoding = detectEncoding(chunks, requested);
  return { text: [...decode(chunks, encoding)].join(""), guessed: encoding.guessed };
}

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
      expect(read(iconv.encode(text, name, { addBOM: true }), "gbk")).toEqual({
        text,
        guessed: false,
      });
    }
  },
);

test.each(["utf8", "utf16le", "utf16be"])("%s is recognised without a mark", (name) => {
  for (const text of samples)
    expect(read(iconv.encode(text, name))).toEqual({ text, guessed: false });
});

test("a stray byte leaves UTF-8 as it is, until strays outnumber valid sequences", () => {
  const mixed = (strays: number) => Buffer.concat([Buffer.from("é "), Buffer.alloc(strays, 0xe9)]);
  expect(read(mixed(1))).toEqual({ text: "é \ufffd", guessed: false });
  expect(read(mixed(2))).toEqual({ text: "Ã© éé", guessed: true });
  expect(read(Buffer.from([0x93, 0x80, 0x94]))).toEqual({ text: "“€”", guessed: true });
});

test("the count of valid and invalid bytes matches a plain one, wherever chunks are cut", () => {
  const random = seeded(7);
  const alphabet = [
    0x61, 0x80, 0x9f, 0xa0, 0xbf, 0xc1, 0xc3, 0xe0, 0xe2, 0xed, 0xf0, 0xf4, 0x8f, 0x90,
  ];
  for (let round = 0; round < 20_000; round++) {
    const bytes = Buffer.from(
      Array.from({ length: 1 + random.below(7) }, () => random.pick(alphabet)),
    );
    const valid = [...bytes.toString()].filter((character) => character !== "\ufffd");
    const invalid = bytes.length - Buffer.byteLength(valid.join(""));
    const sequences = valid.filter((character) => character !== "a").length;
    expect(read(bytes, undefined, 1 + random.below(4)).guessed).toBe(invalid > sequences);
  }
});

test.each([
  ["text with one NUL", Buffer.from("lock\0door\n")],
  ["text and then controls", Buffer.from("lock door\0\x01\x02")],
  ["text and then high bytes", Buffer.from("lock door\0\xf1\xb2", "latin1")],
  ["a late NUL", Buffer.from(`${"text ".repeat(3000)}\0`)],
  ["a NUL after a mark", Buffer.from("\ufeffa\0b", "utf16le")],
  ["the start of a PNG", Buffer.from("89504e470d0a1a0a0000000d49484452", "hex")],
  ["small 16-bit integers", Buffer.from(Uint16Array.of(1, 2, 3, 4).buffer)],
])("%s is binary", (_, bytes) => {
  expect(() => read(bytes)).toThrow(BinaryContentError);
});
