/** EPUB 2 and 3. A chapter is one file of the book's spine, which gives the reading order. */
import { posix } from "node:path";
import { damaged, encrypted } from "../errors";
import { partList, type Section, type SectionedText } from "../section";
import { ProseWriter, type Roles, rolesByName } from "./prose-writer";
import type { XmlHandler, ZipFile } from "./zip-file";

const roles = rolesByName([
  ["paragraph", "p div h1 h2 h3 h4 h5 h6 li dt dd td th caption figcaption blockquote hr"],
  ["paragraph", "section article aside header footer nav address summary"],
  ["verbatim", "pre"],
  [{ text: "\n" }, "br"],
  ["hidden", "head title desc script style template rt rp annotation"],
]);

const roleOf: Roles = (name, { hidden, style = "", type = "", role = "" }) => {
  // A note's number, or the printed page's, would cling to a word.
  const isNumber = /\b(noteref|pagebreak)\b/.test(`${type} ${role}`) && /^(a|span|sup)$/.test(name);
  const isHidden = hidden !== undefined || /display\s*:\s*none/.test(style);
  return isNumber || isHidden ? "hidden" : roles.get(name);
};

export function readEpub(zip: ZipFile): SectionedText {
  const contents = zip.elements("META-INF/container.xml", "rootfile").at(0)?.["full-path"];
  if (!contents) throw damaged("as it names no contents");
  const entries = new Map(
    zip.elements(contents, "item").map(({ id, href = "" }) => [id, entryAt(contents, href)]),
  );
  const chapters = zip.elements(contents, "itemref").map(({ idref }) => entries.get(idref) ?? "");

  // Books that are free to read encrypt their fonts, so only an encrypted chapter counts.
  const locks = "META-INF/encryption.xml";
  const locked = zip.has(locks) ? zip.elements(locks, "CipherReference") : [];
  if (locked.some(({ URI = "" }) => chapters.includes(entryAt("", URI)))) throw encrypted();

  const lacking = chapters.flatMap((entry, index) => (zip.has(entry) ? [] : index + 1));
  if (lacking.length === chapters.length) throw damaged("as it has no chapter");
  zip.unpack(chapters);
  const sections = chapters.map((entry, index): Section => ({
    part: { kind: "chapter", index },
    text: (zip.has(entry) && chapterText(zip, entry)) || "\n",
  }));
  const warning = lacking.length > 0 ? `it lacks ${partList("chapter", lacking)}` : undefined;
  return { sections, warning };
}

function chapterText(zip: ZipFile, entry: string): string {
  const writer = new ProseWriter(roleOf);
  const handler: XmlHandler = {
    open(name, attributes) {
      if (name === "pre") writer.endParagraph();
      writer.open(name, attributes);
    },
    text: (text) => writer.text(text),
    close(name) {
      writer.close();
      if (name === "pre") writer.endParagraph();
    },
  };
  zip.parse(entry, handler, "html");
  return writer.finish();
}

/** The entry that a URL in the entry `base` leads to. */
function entryAt(base: string, url: string): string {
  const path = url
    .replace(/#.*/, "")
    .replace(/(%[\da-f]{2})+/gi, (escaped) =>
      Buffer.from(escaped.replaceAll("%", ""), "hex").toString(),
    );
  return posix.resolve("/", posix.dirname(base), path).slice(1);
}
