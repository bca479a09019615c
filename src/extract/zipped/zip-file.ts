/**
 * A zip in memory, whose entries are read as XML. Only the entries that are asked for are unpacked,
 * and the parser knows no DTD, so it expands no entity of the document's own and fetches nothing.
 */
import { unzipSync } from "fflate";
import { Parser } from "htmlparser2";
import { checkDocumentSize, checkUnpackedSize, cutShort, damaged, encrypted } from "../errors";

/** By local name, without the namespace's prefix, which each writer may choose for itself. */
export type Attributes = Partial<Record<string, string>>;

/** Hears an entry's elements, by their local names, and its text. */
export interface XmlHandler {
  open?(name: string, attributes: Attributes): void;
  text?(text: string): void;
  close?(name: string): void;
}

const sliceSize = 1 << 20;
const localName = (name: string): string => name.slice(name.indexOf(":") + 1);

export class ZipFile {
  /** For each entry's name, how the library spells it. */
  private readonly spellings = new Map<string, string>();
  private readonly unpacked = new Map<string, Uint8Array>();
  private unpackedSize = 0;

  constructor(
    private readonly bytes: Buffer,
    private readonly packedSize: number,
    private readonly progress: () => void,
  ) {
    // What has a password is no zip: Word puts it into a compound file.
    if (bytes.toString("latin1", 0, 2) !== "PK") {
      throw bytes.includes("EncryptedPackage", 0, "utf16le")
        ? encrypted()
        : damaged("or in Word's old format");
    }
    if (bytes[6] & 1) throw encrypted();
    try {
      unzipSync(bytes, {
        filter: ({ name }) => {
          // Many writers leave out the flag for UTF-8, and the library then reads Latin-1.
          this.spellings.set(Buffer.from(name, "latin1").toString(), name).set(name, name);
          return false;
        },
      });
    } catch {
      // The directory is at the end.
      throw cutShort();
    }
  }

  has(name: string): boolean {
    return this.spellings.has(name);
  }

  /** XHTML is read as leniently as HTML, whose named characters it has. */
  parse(name: string, handler: XmlHandler, language: "xml" | "html" = "xml"): void {
    if (!this.unpacked.has(name)) this.unpack([name]);
    const bytes = this.unpacked.get(name);
    if (!bytes) throw damaged(`as it lacks ${name}`);
    const parser = new Parser(
      {
        onopentag: (tag, attributes, isImplied) => {
          const local: Attributes = {};
          for (const key in attributes) local[localName(key)] = attributes[key];
          // HTML reads the end of `<br></br>` as a second line break.
          handler.open?.(isImplied && tag === "br" ? "" : localName(tag), local);
        },
        ontext: (text) => handler.text?.(text),
        onclosetag: (tag) => handler.close?.(localName(tag)),
      },
      { xmlMode: language === "xml", recognizeSelfClosing: true, recognizeCDATA: true },
    );
    const decoder = decoderFor(bytes);
    for (let at = 0; at < bytes.length; at += sliceSize) {
      parser.write(decoder.decode(bytes.subarray(at, at + sliceSize), { stream: true }));
      this.progress();
    }
    parser.end();
  }

  /** The attributes of each element of one name. */
  elements(entry: string, element: string): Attributes[] {
    const found: Attributes[] = [];
    this.parse(entry, {
      open: (name, attributes) => {
        if (name === element) found.push(attributes);
      },
    });
    return found;
  }

  /** Each call goes through the whole directory, so many entries are best asked for at once. */
  unpack(names: string[]): void {
    const wanted = new Map(names.map((name) => [this.spellings.get(name), name]));
    const entries = unzipSync(this.bytes, {
      // No more is unpacked than the directory announces.
      filter: ({ name, originalSize }) => {
        if (!wanted.has(name)) return false;
        this.unpackedSize += originalSize;
        checkUnpackedSize(this.packedSize, this.unpackedSize);
        checkDocumentSize(this.unpackedSize);
        this.progress();
        return true;
      },
    });
    for (const [spelling, bytes] of Object.entries(entries)) {
      this.unpacked.set(wanted.get(spelling) ?? spelling, bytes);
    }
  }
}

function decoderFor(bytes: Uint8Array): TextDecoder {
  const head = String.fromCharCode(...bytes.subarray(0, 100));
  if (head.startsWith("\xff\xfe")) return new TextDecoder("utf-16le");
  if (head.startsWith("\xfe\xff")) return new TextDecoder("utf-16be");
  const declared = /^<\?xml[^>]*encoding=["']([\w-]+)/.exec(head)?.[1];
  // What could be read as ASCII so far is not UTF-16, whatever it says.
  return new TextDecoder(declared && !/^utf/i.test(declared) ? declared : "utf-8");
}
