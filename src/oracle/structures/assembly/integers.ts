// Takes the place of `../portable/integers.ts` when that folder is compiled to WebAssembly.

export type int = i32;
export type Ints = StaticArray<i32>;

export function newInts(length: int): Ints {
  return new StaticArray<i32>(length);
}

export function copyOf(values: Ints, length: int): Ints {
  return values.slice<Ints>(0, length);
}

export function multiply(a: int, b: int): int {
  return a * b;
}
