// The near pass: a point against its 16 neighbours, one in each byte of a vector.

/** Room for a vector whose lanes are read by a variable index. */
const LANES = memory.data(16, 16);

/** What `compareNeighbors` carries from one stage to the next. Lane 0 is the earliest neighbour. */
let previousPosition: f64 = 0;
let behindPrevious = i8x16.splat(0);

/** `positions` and `colors` hold `count` points from `first` on, after the 16 colours before them. */
export function compareNeighbors(
  positions: usize,
  colors: usize,
  first: usize,
  count: usize,
  colorCount: usize,
  distances: usize,
  witnesses: usize,
): u8 {
  let previous = first > 0 ? previousPosition : -Infinity;
  let behind = behindPrevious;
  let missed = i8x16.splat(-1);
  for (let i: usize = 0; i < count; i++) {
    // The distances to a point's neighbours are those of the point before it, plus the step.
    const position = load<f64>(positions + i * 8);
    const step = i8x16.splat(position - previous < 255 ? i8(position - previous) : -1);
    previous = position;
    missed = i8x16.min_u(missed, i8x16.add_sat_u(behind, step));
    behind = i8x16.add_sat_u(dropFirstLane(behind), step);

    const row = load<usize>(colors + i * 4) * colorCount;
    const neighbors = colors + i * 4 - 16 * 4;
    const slack = i8x16.sub_sat_u(gather(distances + row, neighbors), behind);
    if (!v128.any_true(slack)) continue;

    v128.store(LANES, behind);
    // A colour may be in several lanes. The nearest comes last, and so it stays.
    let closer = i8x16.bitmask(i8x16.eq(slack, i8x16.splat(0))) ^ 0xffff;
    for (; closer; closer &= closer - 1) {
      const lane = usize(ctz(closer));
      const cell = row + load<usize>(neighbors + lane * 4);
      store<u8>(distances + cell, load<u8>(LANES + lane));
      store<usize>(witnesses + cell * 4, first + i);
    }
  }
  previousPosition = previous;
  behindPrevious = behind;
  return i8x16.extract_lane_u(missed, 0);
}

function dropFirstLane(lanes: v128): v128 {
  return i8x16.shuffle(
    lanes,
    i8x16.splat(0),
    1,
    2,
    3,
    4,
    5,
    6,
    7,
    8,
    9,
    10,
    11,
    12,
    13,
    14,
    15,
    16,
  );
}

/** The bytes of a row at 16 indexes. A lane's number has to be a constant, so there is no loop. */
function gather(row: usize, indexes: usize): v128 {
  let bytes = v128.load8_splat(row + load<usize>(indexes));
  bytes = v128.load8_lane(row + load<usize>(indexes, 4), bytes, 1);
  bytes = v128.load8_lane(row + load<usize>(indexes, 8), bytes, 2);
  bytes = v128.load8_lane(row + load<usize>(indexes, 12), bytes, 3);
  bytes = v128.load8_lane(row + load<usize>(indexes, 16), bytes, 4);
  bytes = v128.load8_lane(row + load<usize>(indexes, 20), bytes, 5);
  bytes = v128.load8_lane(row + load<usize>(indexes, 24), bytes, 6);
  bytes = v128.load8_lane(row + load<usize>(indexes, 28), bytes, 7);
  bytes = v128.load8_lane(row + load<usize>(indexes, 32), bytes, 8);
  bytes = v128.load8_lane(row + load<usize>(indexes, 36), bytes, 9);
  bytes = v128.load8_lane(row + load<usize>(indexes, 40), bytes, 10);
  bytes = v128.load8_lane(row + load<usize>(indexes, 44), bytes, 11);
  bytes = v128.load8_lane(row + load<usize>(indexes, 48), bytes, 12);
  bytes = v128.load8_lane(row + load<usize>(indexes, 52), bytes, 13);
  bytes = v128.load8_lane(row + load<usize>(indexes, 56), bytes, 14);
  bytes = v128.load8_lane(row + load<usize>(indexes, 60), bytes, 15);
  return bytes;
}
