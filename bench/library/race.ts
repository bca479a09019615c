import { time } from "../support/measure";

/**
 * The milliseconds of each contender's best round. They take turns, so that a busy spell of the
 * machine falls on all alike.
 */
export function race<Name extends string>(rounds: number, contenders: Record<Name, () => unknown>) {
  const best = {} as Record<Name, number>;
  for (let round = 0; round < rounds; round++) {
    for (const name in contenders) {
      best[name] = Math.min(best[name] ?? Infinity, time(contenders[name]));
    }
  }
  return best;
}
