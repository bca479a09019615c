/**
 * The kernels of `kernels.ts` in plain TypeScript. They serve small jobs and engines without
 * WebAssembly, and the tests hold the SIMD kernels to their results.
 */
import { lowestBit } from "../../base/bits";
import { hitsPerBatch, farDistance, type Kernels, neighborCount, tileSide } from "./kernels";
import { sortSuffixes } from "./portable/suffix-sort";

export const scalarKernels: Kernels = {
  allocate: (kind, length) => new kind(length),

  compareNeighbors({ positions, colors }, { colorCount, distances, witnesses }) {
    let nearestMissed = farDistance;
    for (let later = 0; later < colors.length; later++) {
      const row = colors[later] * colorCount;
      const first = Math.max(later - neighborCount, 0);
      for (let earlier = first; earlier < later; earlier++) {
        const distance = positions[later] - positions[earlier];
        if (distance >= distances[row + colors[earlier]]) continue;
        distances[row + colors[earlier]] = distance;
        witnesses[row + colors[earlier]] = later;
      }
      if (first > 0)
        nearestMissed = Math.min(nearestMissed, positions[later] - positions[first - 1]);
    }
    return nearestMissed;
  },

  multiplyWindow({ positions, colors }, radius, state) {
    const { wanted, window, latest, cursors, hits } = state;
    const rowWords = window.length;
    let head = cursors[0];
    let tail = cursors[1];
    let hitCount = 0;
    for (; head < colors.length && hitCount < hitsPerBatch; head++) {
      for (const oldest = positions[head] - radius; positions[tail] < oldest; tail++) {
        const gone = colors[tail];
        window[gone >> 5] &= ~(Number(latest[gone] === tail) << gone);
      }
      const color = colors[head];
      const row = color * rowWords;
      for (let word = 0; word < rowWords; word++) {
        for (let bits = wanted[row + word] & window[word]; bits !== 0; bits &= bits - 1) {
          hits[2 * hitCount] = head;
          hits[2 * hitCount + 1] = latest[32 * word + lowestBit(bits)];
          hitCount++;
        }
      }
      window[color >> 5] |= 1 << color;
      latest[color] = head;
    }
    cursors[0] = head;
    cursors[1] = tail;
    return hitCount;
  },

  splitByBit(values, bit, words, ones) {
    let oneCount = 0;
    for (let start = 0; start < values.length; start += 32) {
      let word = 0;
      for (let i = start; i < start + 32; i++) {
        // Writing to both sides and advancing one avoids a branch that cannot be predicted.
        const isSet = (values[i] >> bit) & 1;
        values[i - oneCount] = ones[oneCount] = values[i];
        oneCount += isSet;
        word |= isSet << i;
      }
      words[start >> 5] = word;
    }
    return oneCount;
  },

  sortSuffixes: (symbols, alphabet) => sortSuffixes(new Int32Array(symbols), alphabet),

  multiplyTiles(sum, left, right) {
    for (let row = 0; row < tileSide * tileSide; row += tileSide) {
      for (let column = 0; column < tileSide; column++) {
        let total = sum[row + column];
        for (let inner = 0; inner < tileSide; inner++) {
          total = (total + Math.imul(left[row + inner], right[inner * tileSide + column])) | 0;
        }
        sum[row + column] = total;
      }
    }
  },

  combine(out, first, sign, second) {
    for (let i = 0; i < out.length; i++) out[i] = first[i] + sign * second[i];
  },
};
