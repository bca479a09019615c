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
  /** In the order of the zip's directory. */
  readonly names: string[] = [];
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
      unzipSync(bytes, { filter: ({ name }) => this.names.push(name) < 0 });
    } catch {
      // The directory is at the end.
      throw cutShort();
    }
  }

  has(name: string): boolean {
    return this.names.includes(name);
  }

  /** XHTML is read as leniently as HTML, whose named characters it has. */
  parse(name: string, handler: XmlHandler, language: "xml" | "html" = "xml"): void {
    const bytes = this.unpack(name);
    const parser = new Parser(
      {
        onopentag: (tag, attributes) => {
          const local: Attributes = {};
          for (const key in attributes) local[localName(key)] = attributes[key];
          handler.open?.(localName(tag), local);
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

  private unpack(name: string): Uint8Array {
    if (!this.has(name)) throw damaged(`as it lacks ${name}`);
    return unzipSync(this.bytes, {
      // No more is unpacked than the directory announces.
      filter: (entry) => {
        if (entry.name !== name) return false;
        this.unpackedSize += entry.originalSize;
        checkUnpackedSize(this.packedSize, this.unpackedSize);
        checkDocumentSize(this.unpackedSize);
        return true;
      },
    })[name];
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
