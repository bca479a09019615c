/** Sets of pairs of colours as rows of bits, which the Boolean product reads a vector at a time. */
import { countBits, lowestBit } from "../../base/bits";

/** A square Boolean matrix. Bit `c % 32` of a row's word `c / 32` is column `c`. */
export class BitMatrix {
  readonly rowWords: number;
  readonly words: Int32Array;

  /** `words` is the storage, if it has to be a particular one. */
  constructor(
    readonly size: number,
    words?: Int32Array,
  ) {
    this.rowWords = BitMatrix.rowWords(size);
    this.words = words ?? new Int32Array(size * this.rowWords);
  }

  /** Rows are padded to 256 bits, which the SIMD product takes in one step. */
  static rowWords(size: number): number {
    return 8 * Math.ceil(size / 256);
  }

  has(row: number, column: number): boolean {
    return ((this.words[row * this.rowWords + (column >> 5)] >> column) & 1) === 1;
  }

  set(row: number, column: number): void {
    this.words[row * this.rowWords + (column >> 5)] |= 1 << column;
  }

  clear(row: number, column: number): void {
    this.words[row * this.rowWords + (column >> 5)] &= ~(1 << column);
  }

  countRow(row: number): number {
    const words = this.words.subarray(row * this.rowWords, (row + 1) * this.rowWords);
    return words.reduce((count, word) => count + countBits(word), 0);
  }

  /** Writes a row's set columns into `columns` in ascending order, and returns their number. */
  listRow(row: number, columns: Int32Array, wordCount = this.rowWords): number {
    let count = 0;
    for (let word = 0; word < wordCount; word++) {
      for (let bits = this.words[row * this.rowWords + word]; bits !== 0; bits &= bits - 1) {
        columns[count++] = 32 * word + lowestBit(bits);
      }
    }
    return count;
  }
}
