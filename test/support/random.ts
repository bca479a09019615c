/** A seeded generator (a Weyl sequence through the MurmurHash3 finaliser), so that failures repeat. */
export function seeded(seed: number) {
  const fraction = () => {
    let bits = (seed = (seed + 0x9e3779b9) | 0);
    bits = Math.imul(bits ^ (bits >>> 16), 0x85ebca6b);
    bits = Math.imul(bits ^ (bits >>> 13), 0xc2b2ae35);
    return ((bits ^ (bits >>> 16)) >>> 0) / 2 ** 32;
  };
  const below = (bound: number) => Math.floor(fraction() * bound);
  const pick = <T>(items: ArrayLike<T>) => items[below(items.length)];
  return { fraction, below, pick };
}

export type Random = ReturnType<typeof seeded>;
