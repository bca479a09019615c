/**
 * Where to cut an array of points into the blocks that the table of a range oracle knows.
 *
 * The paper cuts every τ points, which leaves almost every range a fringe of about τ. Cutting at
 * both ends of each heavy node takes about as many blocks, and leaves those nodes no fringe at all.
 */
import { checkTableFits } from "./arguments";

/** Indexes [from, to) of an array. */
export interface IndexRange {
  from: number;
  to: number;
}

/** Lists the nodes of a hierarchy that have at least `tau` points. It may leave some out. */
export type HeavyNodes = (tau: number) => IndexRange[];

/** In multiples of τ. It bounds the fringes of the ranges that got no cuts of their own. */
const longestBlock = 4;
/** In multiples of n/τ. A chain of nested nodes could otherwise ask for a cut at every point. */
const mostNodeCuts = 3;
/** With the table's 4.6 bytes a cell, the automatic τ spends half a byte a point on it. */
const pointsPerCell = 8.8;

export const sizeOf = ({ from, to }: IndexRange): number => to - from;

/** The bounds of the blocks, from 0 to `length`, and the τ that gave them. */
export function cutIntoBlocks(
  length: number,
  heavyNodes: HeavyNodes,
  givenTau: number | undefined,
): { cuts: Int32Array; tau: number } {
  const mostBlocks = Math.min(Math.ceil(Math.sqrt((length + 1) / pointsPerCell)), 8192);
  let tau = givenTau ?? Math.ceil((length + 1) / mostBlocks / 2);
  checkTableFits(Math.ceil(length / tau / longestBlock), tau);
  const nodes = heavyNodes(tau).sort((a, b) => sizeOf(b) - sizeOf(a));
  let cuts = cutAtNodes(length, nodes, tau);
  while (givenTau === undefined && cuts.length - 1 > mostBlocks) {
    // The number of blocks falls about as fast as τ grows, and this stays short of that estimate.
    tau = Math.ceil(1.02 * tau * Math.sqrt((cuts.length - 1) / mostBlocks));
    cuts = cutAtNodes(length, nodes, tau);
  }
  checkTableFits(cuts.length - 1, tau);
  return { cuts: Int32Array.from(cuts), tau };
}

function cutAtNodes(length: number, heaviestFirst: IndexRange[], tau: number): number[] {
  const ends = new Set([0, length]);
  for (const node of heaviestFirst) {
    if (sizeOf(node) < tau || ends.size > (mostNodeCuts * length) / tau) break;
    ends.add(node.from).add(node.to);
  }
  const cuts = [0];
  for (const end of Int32Array.from(ends).sort().subarray(1)) {
    const start = cuts[cuts.length - 1];
    const pieces = Math.ceil((end - start) / (longestBlock * tau));
    for (let i = 1; i < pieces; i++) cuts.push(start + Math.floor((i * (end - start)) / pieces));
    cuts.push(end);
  }
  return cuts;
}
