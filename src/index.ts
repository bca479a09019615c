/** The public library. Whatever is exported here is a promise to every later release. */

export type { OracleOptions } from "./oracle/arguments";
export { ColorDistanceOracle, type ColoredPoints } from "./oracle/color-distance-oracle";
export { type ColorHierarchy, ColorHierarchyOracle } from "./oracle/color-hierarchy-oracle";
export { minPlusProduct, randomizedMinPlusProduct } from "./oracle/min-plus";
export { MultiColorOracle, type MultiColoredPoints } from "./oracle/multi-color-oracle";
export type { ClosestPair } from "./oracle/pair";
export { SnippetIndex } from "./oracle/snippets/snippet-index";
export { searchText, type SearchTextOptions, type TextResult } from "./search/search-text";
