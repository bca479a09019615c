/**
 * The ways of saying "where in a text", each as a type of its own.
 *
 * In the UTF-8 file `é😀\r\nb`, the `b` is at byte 8, original offset 5, offset 4, character 3 and
 * word 1. The types are flavoured numbers: a literal or a sum passes for any of them, so arithmetic
 * needs no cast, but a value of one kind does not compile where another is wanted.
 */

type Coordinate<System extends string> = number & { readonly coordinateSystem?: System };

/** Bytes from the start of a file or a buffer, before decoding. */
export type ByteOffset = Coordinate<"byte">;

/** UTF-16 units of the decoded text, as it is written. */
export type OriginalOffset = Coordinate<"original">;

/** UTF-16 units of the normal form. Folding keeps lengths, so it serves the folded form too. */
export type Offset = Coordinate<"normal">;

/** Code points of the normal form: what a distance in characters counts. */
export type CharacterIndex = Coordinate<"character">;

/** Words from the start of a text, or of an index segment. */
export type WordNumber = Coordinate<"word">;

/** The stretch `[from, to)`. */
export interface Span<At extends number = Offset> {
  from: At;
  to: At;
}
