/**
 * Turns marked-up text into paragraphs. Each format only says what role an element has.
 *
 *     const writer = new ProseWriter((name) => (name === "p" ? "paragraph" : undefined));
 *     zip.parse("chapter.xhtml", writer, "html");
 *     writer.finish();   // "One paragraph.\n\nAnother.\n\n"
 */
import type { Attributes, XmlHandler } from "./zip-file";

export type Role =
  /** Its start and its end each end a paragraph. */
  | "paragraph"
  /** A note or a box within a paragraph. It follows that paragraph, so that no sentence is cut. */
  | "aside"
  /** No reader sees it, or anything in it. */
  | "hidden"
  /** Its white space is kept. Elsewhere a run of white space is one space. */
  | "verbatim"
  /** It stands for these characters. */
  | { text: string };

/** Undefined for an element that only styles its text. `parent` is the name of the one round it. */
export type Roles = (name: string, attributes: Attributes, parent?: string) => Role | undefined;

/** Gives each role to the elements that are listed for it, with spaces between their names. */
export function rolesByName(lists: [Role, names: string][]): Map<string, Role> {
  return new Map(lists.flatMap(([role, names]) => names.split(" ").map((name) => [name, role])));
}

/** The body, or an aside. */
interface Flow {
  finished: string[];
  paragraph: string;
  /** The asides of the paragraph under way. */
  asides: string[];
}

const newFlow = (): Flow => ({ finished: [], paragraph: "", asides: [] });

export class ProseWriter implements XmlHandler {
  private readonly elements: { name: string; role?: Role }[] = [];
  private readonly outerFlows: Flow[] = [];
  private flow = newFlow();
  private hiddenDepth = 0;
  private verbatimDepth = 0;
  private owesSpace = false;
  private isAtLineStart = true;

  /** In a format with `onlyVerbatim`, all other text is the markup's own. */
  constructor(
    private readonly roles: Roles,
    private readonly onlyVerbatim = false,
  ) {}

  get isVisible(): boolean {
    return this.hiddenDepth === 0;
  }

  open(name: string, attributes: Attributes): void {
    const parent = this.elements.at(-1)?.name;
    const role = this.isVisible ? this.roles(name, attributes, parent) : "hidden";
    this.elements.push({ name, role });
    if (typeof role === "object") this.write(role.text);
    else if (role === "paragraph") this.endParagraph();
    else if (role === "hidden") this.hiddenDepth++;
    else if (role === "verbatim") this.verbatimDepth++;
    else if (role === "aside") {
      this.flushSpace();
      this.outerFlows.push(this.flow);
      this.flow = newFlow();
    }
  }

  text(text: string): void {
    if (!this.isVisible) return;
    if (this.verbatimDepth > 0) {
      this.write(text.replace(/\r\n?/g, "\n"));
      return;
    }
    if (this.onlyVerbatim) return;
    for (const [index, word] of text.split(/[ \t\r\n]+/).entries()) {
      this.owesSpace ||= index > 0;
      if (word) this.write(word);
    }
  }

  close(): void {
    const role = this.elements.pop()?.role;
    if (role === "paragraph") this.endParagraph();
    else if (role === "hidden") this.hiddenDepth--;
    else if (role === "verbatim") this.verbatimDepth--;
    else if (role === "aside") {
      const aside = this.finish();
      this.flow = this.outerFlows.pop() ?? newFlow();
      this.addAside(aside);
    }
  }

  /** `paragraphs` is another writer's text. */
  addAside(paragraphs: string): void {
    this.flow.asides.push(paragraphs);
  }

  endParagraph(): void {
    const { finished, paragraph, asides } = this.flow;
    const text = paragraph.trimEnd().replace(/^\n+/, "");
    finished.push((text && `${text}\n\n`) + asides.join(""));
    this.flow = { ...newFlow(), finished };
  }

  /** All paragraphs since the last call, each followed by a blank line. */
  finish(): string {
    this.endParagraph();
    return this.flow.finished.splice(0).join("");
  }

  private write(text: string): void {
    this.flushSpace();
    this.flow.paragraph += text;
    this.isAtLineStart = text.endsWith("\n");
  }

  private flushSpace(): void {
    if (this.owesSpace && this.flow.paragraph !== "" && !this.isAtLineStart)
      this.flow.paragraph += " ";
    this.owesSpace = false;
  }
}
