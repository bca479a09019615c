/**
 * OpenDocument text (OASIS ODF 1.3), as it reads with every tracked change accepted. A note, a
 * comment or a frame follows the paragraph that it stands in. Headers and footers come last.
 */
import { encrypted } from "../errors";
import type { SectionedText } from "../section";
import { ProseWriter, type Roles, rolesByName } from "./prose-writer";
import type { ZipFile } from "./zip-file";

const roles = rolesByName([
  ["paragraph", "p h"],
  [{ text: "\t" }, "tab"],
  [{ text: "\n" }, "line-break"],
  ["aside", "note-body annotation text-box"],
  ["aside", "custom-shape line rect ellipse circle connector polygon polyline path measure"],
  // Deleted text is kept in the list of changes, and not in its place.
  ["hidden", "tracked-changes"],
  // The number would cling to the word before it.
  ["hidden", "note-citation ruby-text"],
  ["hidden", "scripts script forms styles automatic-styles binary-data desc"],
  ["hidden", "table-of-content-source bibliography-source alphabetical-index-source"],
]);

/** One element can stand for any number of spaces. */
const longestSpace = 80;

const roleOf: Roles = (name, { c = "1", display }, parent) => {
  if (name === "s") return { text: " ".repeat(Math.min(Math.abs(Number(c)) || 1, longestSpace)) };
  if (name === "section" && display === "none") return "hidden";
  // A comment's author and date, and a picture's title.
  if (
    parent === "annotation" ? /^(creator|date)/.test(name) : parent === "frame" && name === "title"
  ) {
    return "hidden";
  }
  return roles.get(name);
};

export function readOdt(zip: ZipFile): SectionedText {
  const manifest = "META-INF/manifest.xml";
  if (zip.has(manifest) && zip.elements(manifest, "encryption-data").length > 0) throw encrypted();
  const writer = new ProseWriter(roleOf);
  zip.parse("content.xml", writer);
  if (zip.has("styles.xml")) zip.parse("styles.xml", writer);
  return { sections: [{ text: writer.finish() }] };
}
