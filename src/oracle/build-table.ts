import type { Settings } from "./arguments";
import type { ColoredLine } from "./colored-line";
import type { Accuracy } from "./pair";
import { PairTable } from "./pair-table";

export interface HeavyPairs extends Accuracy {
  table: PairTable;
}

export function buildTable(line: ColoredLine, { epsilon }: Settings): HeavyPairs {
  const table = new PairTable(line.colorCount);
  const { positions, colors } = line.sequence;
  const radius = 16;
  for (let i = 0; i < colors.length; i++) {
    for (let j = i - 1; j >= 0 && positions[i] - positions[j] <= radius; j--) {
      if (colors[i] !== colors[j]) table.offer(colors[i], colors[j], positions[i], positions[j]);
    }
  }
  for (let high = 0; high < line.colorCount; high++) {
    for (let low = 0; low < high; low++) {
      if (table.distance(low, high) <= radius) continue;
      const { a, b } = line.closest(low, high, radius + 1);
      table.offer(low, high, a, b);
    }
  }
  return { table, epsilon, exactBelow: Infinity };
}
