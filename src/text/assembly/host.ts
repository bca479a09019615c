/** What the kernels ask of `../sketch.ts`. */

/** What stands for a character beyond ASCII in a sketch, or that it is too intricate for that. */
export declare function standInFor(codePoint: u32): u8;
