// The spectra of four real frames at once, by a complex FFT of half the size.
import { add, all, mul, norm, STEP, storeTransposed, sub } from './lanes';

/** A complex point is a vector of real parts and then one of imaginary parts. */
const POINT: usize = 32;
/** So many bytes of points stay in the first-level cache. */
const CACHED: usize = 16384;
/** Added to every bin, so that smoothing never decays into denormal numbers, which are slow. */
const FLOOR: f32 = 1e-15;

let size: usize = 0;
let twiddles: usize = 0;
let points: usize = 0;

/** `table` holds exp(−2πi·n/size) for n below the size. `scratch` has room for size/2 points. */
export function prepare(frameSize: usize, table: usize, scratch: usize): void {
  size = frameSize;
  twiddles = table;
  points = scratch;
}

/** Windows the frames that start at a to d. Phases are those at the frames' middles. */
export function transform(
  a: usize,
  b: usize,
  c: usize,
  d: usize,
  window: usize,
  re: usize,
  im: usize,
): void {
  const bytes = size * 4;
  const half = (size / 4) * POINT;
  let reversed: usize = 0;
  for (let n: usize = 0; n < bytes; n += STEP) {
    const at = n ^ (bytes / 2);
    const weight = v128.load(window + at);
    const to = points + reversed;
    storeTransposed(
      mul(v128.load(a + at), weight),
      mul(v128.load(b + at), weight),
      mul(v128.load(c + at), weight),
      mul(v128.load(d + at), weight),
      to,
      to + STEP,
      to + half,
      to + half + STEP,
    );
    // Counts with the bits in reverse order.
    reversed ^= half - (half >> (ctz(~(n / STEP)) + 1));
  }
  combine(points, 2 * half);
  untangle(re, im);
}

/** Decimation in time, on `bytes` of points in bit-reversed order. */
function combine(start: usize, bytes: usize): void {
  if (bytes > CACHED) {
    for (let part: usize = 0; part < bytes; part += bytes / 4) combine(start + part, bytes / 4);
    radix4(start, bytes, bytes / 4);
    return;
  }
  const isOdd = ctz(bytes / POINT) % 2 == 1;
  if (isOdd) radix2(start, bytes);
  for (let quarter = isOdd ? POINT * 2 : POINT; quarter < bytes; quarter *= 4)
    radix4(start, bytes, quarter);
}

function radix2(start: usize, bytes: usize): void {
  for (let at = start; at < start + bytes; at += 2 * POINT) {
    const aRe = v128.load(at);
    const aIm = v128.load(at, 16);
    const bRe = v128.load(at, 32);
    const bIm = v128.load(at, 48);
    v128.store(at, add(aRe, bRe));
    v128.store(at, add(aIm, bIm), 16);
    v128.store(at, sub(aRe, bRe), 32);
    v128.store(at, sub(aIm, bIm), 48);
  }
}

function turnedRe(at: usize, cos: v128, sin: v128): v128 {
  return sub(mul(v128.load(at), cos), mul(v128.load(at, 16), sin));
}

function turnedIm(at: usize, cos: v128, sin: v128): v128 {
  return add(mul(v128.load(at), sin), mul(v128.load(at, 16), cos));
}

function radix4(start: usize, bytes: usize, quarter: usize): void {
  const table = twiddles;
  const stride = (size * POINT * 2) / quarter;
  for (let block = start; block < start + bytes; block += 4 * quarter) {
    for (let a = block, turn: usize = 0; a < block + quarter; a += POINT, turn += stride) {
      const b = a + quarter;
      const c = b + quarter;
      const d = c + quarter;
      let cos = v128.load32_splat(table + turn);
      let sin = v128.load32_splat(table + turn, 4);
      const cRe = turnedRe(c, cos, sin);
      const cIm = turnedIm(c, cos, sin);
      cos = v128.load32_splat(table + 3 * turn);
      sin = v128.load32_splat(table + 3 * turn, 4);
      const dRe = turnedRe(d, cos, sin);
      const dIm = turnedIm(d, cos, sin);
      cos = v128.load32_splat(table + 2 * turn);
      sin = v128.load32_splat(table + 2 * turn, 4);
      const bRe = turnedRe(b, cos, sin);
      const bIm = turnedIm(b, cos, sin);
      const aRe = v128.load(a);
      const aIm = v128.load(a, 16);
      storeSumAndDifference(a, c, add(aRe, bRe), add(cRe, dRe));
      storeSumAndDifference(a + STEP, c + STEP, add(aIm, bIm), add(cIm, dIm));
      storeSumAndDifference(b, d, sub(aRe, bRe), sub(cIm, dIm));
      storeSumAndDifference(b + STEP, d + STEP, sub(aIm, bIm), sub(dRe, cRe));
    }
  }
}

function storeSumAndDifference(sumAt: usize, differenceAt: usize, a: v128, b: v128): void {
  v128.store(sumAt, add(a, b));
  v128.store(differenceAt, sub(a, b));
}

/** X[k] = E[k] + exp(−2πi·k/size)·O[k], where the points hold the spectrum of even + i·odd. */
function untangle(re: usize, im: usize): void {
  const count = size / 2;
  const start = points;
  const table = twiddles;
  const half = all(0.5);
  const floor = all(FLOOR);
  for (let k: usize = 0; k <= count / 2; k++) {
    const low = start + k * POINT;
    const high = start + ((count - k) & (count - 1)) * POINT;
    const evenRe = mul(add(v128.load(low), v128.load(high)), half);
    const evenIm = mul(sub(v128.load(low, 16), v128.load(high, 16)), half);
    const oddRe = sub(v128.load(low, 16), evenIm);
    const oddIm = sub(evenRe, v128.load(low));
    const cos = v128.load32_splat(table + 8 * k);
    const sin = v128.load32_splat(table + 8 * k, 4);
    const up = k * STEP;
    const down = (count - k) * STEP;
    storeSumAndDifference(
      re + up,
      re + down,
      add(evenRe, floor),
      sub(mul(oddRe, cos), mul(oddIm, sin)),
    );
    storeSumAndDifference(
      im + up,
      im + down,
      add(add(mul(oddRe, sin), mul(oddIm, cos)), floor),
      evenIm,
    );
  }
}

/** The bins that share one look-up of their phase. */
const TURN_RUN: usize = 32;
const runTurns = memory.data(<i32>(TURN_RUN * POINT), 16);

/** Stores exp(−2πi·k·t/size) as a point, with t from a to d in the four lanes. */
function storeTurn(to: usize, k: usize, a: usize, b: usize, c: usize, d: usize): void {
  const mask = size - 1;
  const ofA = v128.load64_zero(twiddles + 8 * ((k * a) & mask));
  const ofC = v128.load64_zero(twiddles + 8 * ((k * c) & mask));
  const ab = v128.load64_lane(twiddles + 8 * ((k * b) & mask), ofA, 1);
  const cd = v128.load64_lane(twiddles + 8 * ((k * d) & mask), ofC, 1);
  v128.store(to, f32x4.shuffle(ab, cd, 0, 2, 4, 6));
  v128.store(to, f32x4.shuffle(ab, cd, 1, 3, 5, 7), 16);
}

/** M[t, k] = X[k]·exp(2πi·k·t/size), with t from a to d in the four lanes. */
export function turn(
  fromRe: usize,
  fromIm: usize,
  a: usize,
  b: usize,
  c: usize,
  d: usize,
  re: usize,
  im: usize,
): void {
  for (let k: usize = 0; k < TURN_RUN; k++) storeTurn(runTurns + k * POINT, k, a, b, c, d);
  const end = (size / 2 + 1) * STEP;
  for (let at: usize = 0; at < end;) {
    storeTurn(points, at / STEP, a, b, c, d);
    const runCos = v128.load(points);
    const runSin = v128.load(points, 16);
    const runEnd = min(end, at + TURN_RUN * STEP);
    for (let own = runTurns; at < runEnd; at += STEP, own += POINT) {
      const cos = turnedRe(own, runCos, runSin);
      const minusSin = turnedIm(own, runCos, runSin);
      const xRe = v128.load(fromRe + at);
      const xIm = v128.load(fromIm + at);
      v128.store(re + at, add(mul(xRe, cos), mul(xIm, minusSin)));
      v128.store(im + at, sub(mul(xIm, cos), mul(xRe, minusSin)));
    }
  }
}

export function addPower(re: usize, im: usize, total: usize, last: usize): void {
  for (let at: usize = 0; at <= last; at += STEP)
    v128.store(
      total + at,
      add(v128.load(total + at), norm(v128.load(re + at), v128.load(im + at))),
    );
}
