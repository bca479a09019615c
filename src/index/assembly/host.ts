/** What the WebAssembly half of the index asks of the TypeScript half, `../engine.ts`. */

/** Copies bytes of the open segment numbered `source` to memory, or throws. */
export declare function read(source: i32, address: u32, length: u32, into: usize): void;

/** Throws, because a record of that segment is not what was written. */
export declare function reportDamage(source: i32): void;

/** Where a file's rulers start in the segment being searched. They end where the next file's start. */
export declare function rulersAddress(file: u32): u32;

/** Appends to the segment being written. */
export declare function write(from: usize, length: u32): void;

/** Hands over a copy of an array that belongs in the segment's table of contents. */
export declare function keep(from: usize, length: u32): void;

/** `kindOf` in `src/text/characters.ts`. */
export declare function kindOf(codePoint: i32): i32;
