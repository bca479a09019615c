/**
 * Typed arrays laid over one buffer, so that a thread can hand them to another without a copy.
 *
 *     Uint32  the number of sections
 *     Uint32  for each section: its index in `kinds`, and its length
 *     …       the sections in order, each starting at a multiple of 8 bytes
 */

const kinds = [Uint8Array, Uint16Array, Uint32Array, Int32Array, Float64Array];

export type Section = Uint8Array | Uint16Array | Uint32Array | Int32Array | Float64Array;

const aligned = (bytes: number): number => Math.ceil(bytes / 8) * 8;

/** Copies the sections into a new buffer. */
export function packSections(sections: readonly Section[]): ArrayBuffer {
  const header = Uint32Array.of(
    sections.length,
    ...sections.flatMap((part) => [kinds.findIndex((kind) => part instanceof kind), part.length]),
  );
  const size = [header, ...sections].reduce((sum, part) => sum + aligned(part.byteLength), 0);
  const buffer = new ArrayBuffer(size);
  new Uint32Array(buffer, 0, header.length).set(header);
  unpackSections(buffer).forEach((view, index) => view.set(sections[index]));
  return buffer;
}

/** Views of the sections that `packSections` wrote, each of its original type. */
export function unpackSections(buffer: ArrayBuffer): Section[] {
  const [count] = new Uint32Array(buffer, 0, 1);
  const header = new Uint32Array(buffer, 0, 1 + 2 * count);
  let offset = aligned(header.byteLength);
  return Array.from({ length: count }, (_, index) => {
    const view = new kinds[header[1 + 2 * index]](buffer, offset, header[2 + 2 * index]);
    offset += aligned(view.byteLength);
    return view;
  });
}
