/**
 * Word's DOCX (ECMA-376), as it reads with every tracked change accepted.
 *
 * Text stands in runs, which Word splits wherever a style, a revision or the spelling check changes,
 * even inside a word. So runs are simply joined. A footnote or a comment follows the paragraph that
 * refers to it. Endnotes, headers and footers come last.
 */
import { posix } from "node:path";
import { damaged } from "../errors";
import type { SectionedText } from "../section";
import { ProseWriter, type Role, rolesByName } from "./prose-writer";
import type { Attributes, XmlHandler, ZipFile } from "./zip-file";

const roles = rolesByName([
  ["verbatim", "t"],
  [{ text: "\t" }, "tab ptab"],
  [{ text: "\n" }, "br cr"],
  [{ text: "-" }, "noBreakHyphen"],
  ["paragraph", "tc"],
  ["aside", "txbxContent"],
  // What a tracked change took away.
  ["hidden", "del moveFrom rPrChange"],
  // Tab stops, ruby text, and a second copy of a drawing for older programs.
  ["hidden", "tabs rt Fallback"],
]);

export function readDocx(zip: ZipFile): SectionedText {
  const [main] = relatedEntries(zip, "", "officeDocument");
  if (!main) throw damaged("or no Word document");
  const related = (type: string): string[] => relatedEntries(zip, main, type);
  const notes = new Map<string, string>();
  const read = (entry: string): string => {
    const story = new Story(notes);
    zip.parse(entry, story);
    return story.finish();
  };
  // These leave their text in `notes`.
  for (const entry of ["footnotes", "comments"].flatMap(related)) read(entry);
  const entries = [main, ...["endnotes", "header", "footer"].flatMap(related)];
  const embeds = related("aFChunk").length > 0;
  return {
    sections: [{ text: [...new Set(entries.map(read))].join("") }],
    warning: embeds ? "it embeds text in another format, not searched" : undefined,
  };
}

/** The entries to which `entry` has a relationship of one type. A link to elsewhere is no entry. */
function relatedEntries(zip: ZipFile, entry: string, type: string): string[] {
  const folder = posix.dirname(entry);
  const list = posix.join(folder, "_rels", `${posix.basename(entry)}.rels`);
  if (!zip.has(list)) return entry ? [] : ["word/document.xml"].filter((name) => zip.has(name));
  return zip
    .elements(list, "Relationship")
    .filter(({ Type }) => Type?.endsWith(`/${type}`))
    .map(({ Target = "" }) => posix.resolve("/", folder, Target).slice(1))
    .filter((name) => zip.has(name));
}

/** One entry's text. This adds to `roles` what depends on more than an element's name. */
class Story implements XmlHandler {
  private readonly writer = new ProseWriter((...element) => this.roleOf(...element), true);
  private isRunHidden = false;
  private isMarkDeleted = false;
  private note?: string;

  /** `notes` has the text of footnotes and comments, by keys such as `footnote 2`. */
  constructor(private readonly notes: Map<string, string>) {}

  open(name: string, attributes: Attributes): void {
    const { id = "", val = "on" } = attributes;
    if (name === "footnote" || name === "comment") this.note = `${name} ${id}`;
    else if (name === "r") this.isRunHidden = false;
    else if (name === "vanish" && this.writer.isVisible) {
      this.isRunHidden = !/^(0|false|off)$/.test(val);
    } else if (name.endsWith("Reference") && this.writer.isVisible) {
      this.writer.addAside(this.notes.get(`${name.replace("Reference", "")} ${id}`) ?? "");
    }
    this.writer.open(name, attributes);
  }

  text(text: string): void {
    this.writer.text(text);
  }

  close(name: string): void {
    this.writer.close();
    if (name === "p" && this.writer.isVisible) {
      // A paragraph whose mark is deleted goes on in the next.
      if (!this.isMarkDeleted) this.writer.endParagraph();
      this.isMarkDeleted = false;
    } else if (this.note?.startsWith(`${name} `)) this.notes.set(this.note, this.finish());
  }

  finish(): string {
    return this.writer.finish();
  }

  private roleOf(name: string, { char = "" }: Attributes, parent?: string): Role | undefined {
    if (parent === "rPr" && (name === "del" || name === "moveFrom")) this.isMarkDeleted = true;
    if (parent === "r" && this.isRunHidden && name !== "rPr") return "hidden";
    // An emoji, by its code.
    if (name === "symEx" && /^[\da-f]{1,5}$/i.test(char))
      return { text: String.fromCodePoint(parseInt(char, 16)) };
    return roles.get(name);
  }
}
