/**
 * The smallest cell in any rectangle of a square matrix, in O(log² size) time and 14% more room.
 *
 * Grid (r, c) holds the minima of tiles 16^r rows high and 16^c columns wide; grid (0, 0) is the
 * matrix. A side of a rectangle splits into a few runs of whole tiles at each scale, and every
 * combination of a row run and a column run is a small patch of one grid.
 */

const fanBits = 4;
const fanOut = 1 << fanBits;
const noValue = 0x7fffffff;

/** Tiles [from, to) of side 16^scale. */
interface Run {
  scale: number;
  from: number;
  to: number;
}

/** How many tiles span the matrix, at each scale. */
function tileCounts(size: number): number[] {
  const counts = [size];
  for (let count = size; count > fanOut;) counts.push((count = Math.ceil(count / fanOut)));
  return counts;
}

function splitIntoRuns(from: number, to: number, scale = 0): Run[] {
  const innerFrom = (from + fanOut - 1) >> fanBits;
  const innerTo = to >> fanBits;
  if (innerTo - innerFrom < 2) return [{ scale, from, to }];
  return [
    ...splitIntoRuns(innerFrom, innerTo, scale + 1),
    { scale, from, to: innerFrom * fanOut },
    { scale, from: innerTo * fanOut, to },
  ];
}

export class RangeMinimum {
  private readonly counts: number[];
  private readonly grids: Int32Array[][];

  /** Works out the coarser grids of `cells`, unless `summary` holds them from an earlier time. */
  constructor(
    cells: Int32Array,
    size: number,
    readonly summary: Int32Array = new Int32Array(RangeMinimum.summaryLength(size)),
  ) {
    this.counts = tileCounts(size);
    let offset = 0;
    this.grids = this.counts.map((height, rowScale) =>
      this.counts.map((width, columnScale) =>
        rowScale + columnScale === 0 ? cells : summary.subarray(offset, (offset += height * width)),
      ),
    );
  }

  /** The coarser grids of a matrix, as the constructor takes them. */
  static summarize(cells: Int32Array, size: number): Int32Array {
    const { grids, counts, summary } = new RangeMinimum(cells, size);
    summary.fill(noValue);
    counts.forEach((height, r) =>
      counts.forEach((width, c) => {
        if (c > 0) shrink(grids[r][c - 1], height, counts[c - 1], grids[r][c], 0, fanBits);
        else if (r > 0) shrink(grids[r - 1][0], counts[r - 1], width, grids[r][0], fanBits, 0);
      }),
    );
    return summary;
  }

  private static summaryLength(size: number): number {
    return tileCounts(size).reduce((sum, count) => sum + count) ** 2 - size ** 2;
  }

  /**
   * Where a smallest cell of rows [top, bottom) and columns [left, right) is. There must be one.
   */
  find(top: number, bottom: number, left: number, right: number): { row: number; column: number } {
    const best = { value: Infinity, row: top, column: left, rowScale: 0, columnScale: 0 };
    const columnRuns = splitIntoRuns(left, right);
    for (const rows of splitIntoRuns(top, bottom)) {
      for (const columns of columnRuns) this.scan(rows, columns, best);
    }
    while (best.rowScale + best.columnScale > 0) {
      best.value = Infinity;
      this.scan(this.open(best.rowScale, best.row), this.open(best.columnScale, best.column), best);
    }
    return best;
  }

  /** The tiles of the next finer scale that make up one tile. */
  private open(scale: number, tile: number): Run {
    if (scale === 0) return { scale, from: tile, to: tile + 1 };
    const from = tile * fanOut;
    return { scale: scale - 1, from, to: Math.min(from + fanOut, this.counts[scale - 1]) };
  }

  private scan(rows: Run, columns: Run, best: Tile): void {
    const grid = this.grids[rows.scale][columns.scale];
    const width = this.counts[columns.scale];
    for (let row = rows.from; row < rows.to; row++) {
      for (let column = columns.from; column < columns.to; column++) {
        const value = grid[row * width + column];
        if (value >= best.value) continue;
        best.value = value;
        best.row = row;
        best.column = column;
        best.rowScale = rows.scale;
        best.columnScale = columns.scale;
      }
    }
  }
}

interface Tile {
  value: number;
  row: number;
  column: number;
  rowScale: number;
  columnScale: number;
}

function shrink(
  fine: Int32Array,
  height: number,
  width: number,
  coarse: Int32Array,
  rowShift: number,
  columnShift: number,
): void {
  const coarseWidth = ((width - 1) >> columnShift) + 1;
  for (let row = 0; row < height; row++) {
    for (let column = 0; column < width; column++) {
      const tile = (row >> rowShift) * coarseWidth + (column >> columnShift);
      coarse[tile] = Math.min(coarse[tile], fine[row * width + column]);
    }
  }
}
