import { expect, test } from "vitest";
import { Store } from "../../../client/state/store";

function storage(data) {
  const values = { "nearpair.data": data };
  return {
    values,
    get: (key) => values[key],
    update: async (key, value) => void (values[key] = JSON.parse(JSON.stringify(value))),
  };
}

const added = { ignoreAccents: false, raw: false, documents: false };
const defaults = { caseSensitive: false, wholeWord: false, unit: "characters", ...added };

/** As release 0.1 wrote it. Every later release must still read this. */
const formatOne = {
  version: 1,
  pins: ["kmalloc", "out of memory"],
  history: [{ query: "a NEAR/5 b", caseSensitive: true, wholeWord: false, unit: "lines" }],
  options: { caseSensitive: false, wholeWord: true, unit: "words" },
};

/** As release 0.2 writes it. */
const formatTwo = {
  version: 2,
  pins: formatOne.pins,
  history: [{ ...formatOne.history[0], ...added }],
  options: { ...formatOne.options, ...added },
  saved: [
    {
      name: "Leaks",
      search: { query: "a b", ...defaults, scope: { kind: "workspace", include: "*.c" } },
    },
  ],
  kept: { query: "c d", ...defaults, raw: true, scope: { kind: "file", uri: "file:///a.txt" } },
};

test("format 1 opens whole, stays as it is until a change, and then loses nothing", () => {
  const memento = storage(formatOne);
  const store = new Store(memento);
  const { pins, history, options } = store;
  expect({ version: 1, pins, history, options }).toMatchObject(formatOne);
  expect(memento.values["nearpair.data"]).toBe(formatOne);
  store.setSaved(formatTwo.saved);
  store.setKept(formatTwo.kept);
  expect(memento.values["nearpair.data"]).toEqual(formatTwo);
});

test("reads format 2", () => {
  const { pins, history, options, saved, kept } = new Store(storage(formatTwo));
  expect({ version: 2, pins, history, options, saved, kept }).toEqual(formatTwo);
});

test("never writes over a later format", () => {
  const later = { version: 3, pins: [{ text: "a" }] };
  const memento = storage(later);
  const store = new Store(memento);
  store.setPins(["b"]);
  expect(store.pins).toEqual(["b"]);
  expect(memento.values["nearpair.data"]).toBe(later);
});

test("keeps what is sound in damaged data", () => {
  const damaged = { pins: ["a", 7], history: [null, { query: "a b", unit: "miles" }], options: 3 };
  const { pins, history, options } = new Store(storage(damaged));
  expect([pins, history, options]).toEqual([["a"], [{ query: "a b", ...defaults }], defaults]);
});

test("history holds the last 50 queries once each, newest first", () => {
  const store = new Store(storage(null));
  for (let i = 0; i < 60; i++) store.remember({ query: `a ${i}`, ...defaults });
  store.remember({ query: "a 30 ", ...defaults });
  expect(store.history).toHaveLength(50);
  store.forget("a 58");
  expect(store.history.slice(0, 3).map(({ query }) => query)).toEqual(["a 30", "a 59", "a 57"]);
});
