// Seeded sets of coloured points, each hard for a different part of the table builder.
import type { Random } from "../../support/random";
import { listOf } from "./naive";

export interface Points {
  positions: number[];
  colors: number[];
}

function generate(count: number, point: (index: number) => [number, number]): Points {
  const points = listOf(count, point);
  return { positions: points.map(([at]) => at), colors: points.map(([, color]) => color) };
}

export const shapes: Record<string, (random: Random) => Points> = {
  "a full array": (random) => generate(900, (i) => [i, random.below(40)]),
  "unsorted points with skewed colours": (random) =>
    generate(900, () => [random.below(200_000), random.below(1 + random.below(40))]),
  "shared positions": (random) => generate(400, () => [random.below(90), random.below(30)]),
  stripes: (random) =>
    generate(960, (i) => [i + 60 * Math.floor(i / 60), random.below(18) * 2 + ((i / 60) & 1)]),
  "near ties": (random) =>
    generate(1200, (i) => [
      5000 * Math.floor(i / 30) + 4 * (i % 30) ** 2 + random.below(50),
      i % 30,
    ]),
  "a cluster for each colour": (random) =>
    generate(600, (i) => [Math.floor(1.3 ** (i % 35)) + random.below(20), i % 35]),
  "both ends of the array": (random) =>
    generate(60, (i) => [i % 2 ? 5000 - random.below(30) : random.below(30), random.below(34)]),
  "huge positions and colours": (random) =>
    generate(300, () => [2 ** 53 - 1 - random.below(2 ** 45), random.below(20) * 2 ** 40]),
};

export function pointsOf({ positions, colors }: Points) {
  const lists = new Map(colors.map((color) => [color, [] as number[]]));
  positions.forEach((position, index) => lists.get(colors[index])?.push(position));
  return lists;
}
