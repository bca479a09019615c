/**
 * The files of this folder are both TypeScript and AssemblyScript, so one source gives a kernel and
 * its twin. All that differs between the two is here; the other half is `../assembly/integers.ts`.
 */

export type int = number;
export type Ints = Int32Array;

export const newInts = (length: int): Ints => new Int32Array(length);

/** A copy of the first `length` values. */

export const copyOf = (values: Ints, length: int): Ints => values.slice(0, length);

/** The low 32 bits of the product. */

export const multiply = Math.imul;
