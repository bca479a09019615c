/** The documents that are a zip of XML files: DOCX, ODT and EPUB. */
import type { SectionedText } from "../section";
import { readDocx } from "./docx";
import { readEpub } from "./epub";
import { readOdt } from "./odt";
import { ZipFile } from "./zip-file";

const readers = { docx: readDocx, odt: readOdt, epub: readEpub };

/** `packedSize` is that of the file on disk. */
export function readZipped(
  kind: keyof typeof readers,
  bytes: Buffer,
  packedSize: number,
  progress: () => void,
): SectionedText {
  const { sections, warning } = readers[kind](new ZipFile(bytes, packedSize, progress));
  const isBlank = !sections.some(({ text }) => /\S/.test(text));
  return { sections, warning: warning ?? (isBlank ? "it holds no text" : undefined) };
}
