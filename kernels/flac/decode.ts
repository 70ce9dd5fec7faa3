// Decodes the subframes of a FLAC frame (RFC 9639). Samples are 64-bit integers, which hold the 33
// bits of a side channel exactly: the decoders on offer give float32, and so lose 32-bit sound.
import { checksum } from './checksum';
import { channelCountOf, CONSTANT, depthOf, FIXED, LEFT_SIDE, LINEAR } from './codes';
import { MID_SIDE, SIDE_RIGHT, VERBATIM } from './codes';

const NOT_A_FRAME = 0;
const RAN_OUT = -1;
const WEIGHTS = memory.data(32 * 8, 8);

/** The address of the next bit, in bits. */
let position: u64 = 0;
/** The input's end, where eight bytes of ones lie. All reads past it give those. */
let inputEnd: usize = 0;

/** 57 bits or more, at the top of a word. */
function peek(at: u64): u64 {
  const word = load<u64>(min(usize(at >> 3), inputEnd));
  return inline.always(bswap<u64>(word)) << (at & 7);
}

function signed(count: u32): i64 {
  const value = i64(peek(position)) >> (64 - count);
  position += count;
  return count > 0 ? value : 0;
}

function unsigned(count: u32): u32 {
  return u32(signed(count) & ((i64(1) << count) - 1));
}

/** Counts zeros up to a one, and moves past both. */
function unary(): u32 {
  const start = position;
  while (peek(position) >> 32 == 0) position += 32;
  position += clz(peek(position)) + 1;
  return u32(position - start - 1);
}

function hasRunOut(): bool {
  return position > u64(inputEnd) << 3;
}

function readVerbatim(out: usize, end: usize, bits: u32): void {
  for (; out < end; out += 8) store<i64>(out, signed(bits));
}

function readRice(out: usize, end: usize, parameter: u64): void {
  let at = position;
  while (out < end) {
    let word = inline.always(peek(at));
    let size = clz(word) + 1 + parameter;
    if (size > 57) {
      position = at;
      const folded = (unary() << u32(parameter)) | unsigned(u32(parameter));
      store<i64>(out, i32((folded >> 1) ^ -(folded & 1)));
      out += 8;
      at = position;
    }
    // One word usually holds several whole codes. The leading one of each is taken off again.
    for (let used = size; used <= 57 && out < end; used += size, out += 8) {
      const folded = u32((word >> (64 - size)) + ((size - parameter - 2) << parameter));
      store<i64>(out, i32((folded >> 1) ^ -(folded & 1)));
      at += size;
      word <<= size;
      size = clz(word) + 1 + parameter;
    }
  }
  position = at;
}

function readResidual(samples: usize, length: u32, order: u32): bool {
  const width = 4 + unsigned(2);
  const halvings = unsigned(4);
  const part = length >> halvings;
  if (width > 5 || part << halvings != length || part < order) return false;
  for (let start: u32 = 0; start < length && !hasRunOut(); start += part) {
    const from = samples + max(start, order) * 8;
    const to = samples + (start + part) * 8;
    const parameter = unsigned(width);
    if (parameter == (1 << width) - 1) readVerbatim(from, to, unsigned(5));
    else readRice(from, to, parameter);
  }
  return true;
}

/** Two samples a step, so that each weight and each older sample is loaded once for both. */
function addPrediction(samples: usize, length: u32, order: u32, shift: i64): void {
  const end = samples + length * 8;
  for (let at = samples + order * 8; at < end; at += 16) {
    let first: i64 = 0;
    let second: i64 = 0;
    let weight: i64 = 0;
    for (let lag: usize = order * 8; lag > 0; lag -= 8) {
      const older = load<i64>(at - lag);
      second += weight * older;
      weight = load<i64>(WEIGHTS + lag - 8);
      first += weight * older;
    }
    const sample = load<i64>(at) + (first >> shift);
    store<i64>(at, sample);
    if (at + 8 < end) store<i64>(at, load<i64>(at, 8) + ((second + weight * sample) >> shift), 8);
  }
}

/** Those of the fixed predictors are binomial coefficients of alternating sign. */
function setFixedWeights(order: u32): void {
  let weight: i64 = -1;
  for (let lag: u32 = 1; lag <= order; lag++) {
    weight = (-weight * i64(order - lag + 1)) / i64(lag);
    store<i64>(WEIGHTS + lag * 8 - 8, weight);
  }
}

function readPredicted(samples: usize, length: u32, bits: u32, type: u32): bool {
  const order = type < LINEAR ? type - FIXED : type - LINEAR + 1;
  if (order > length) return false;
  readVerbatim(samples, samples + order * 8, bits);
  let shift: i64 = 0;
  if (type < LINEAR) setFixedWeights(order);
  else {
    const precision = unsigned(4) + 1;
    shift = signed(5);
    readVerbatim(WEIGHTS, WEIGHTS + order * 8, precision);
  }
  if (shift < 0 || !readResidual(samples, length, order)) return false;
  addPrediction(samples, length, order, shift);
  return true;
}

function readSubframe(samples: usize, length: u32, depth: u32): bool {
  const end = samples + length * 8;
  const type = unsigned(7);
  const wastedBits = unsigned(1) ? unary() + 1 : 0;
  if (wastedBits >= depth) return false;
  const bits = depth - wastedBits;
  if (type == VERBATIM) readVerbatim(samples, end, bits);
  else if (type == CONSTANT) {
    const value = signed(bits);
    for (let at = samples; at < end; at += 8) store<i64>(at, value);
  } else {
    const isKnown = (type >= FIXED && type <= FIXED + 4) || (type >= LINEAR && type < 2 * LINEAR);
    if (!isKnown || !readPredicted(samples, length, bits, type)) return false;
  }
  for (let at = samples; wastedBits > 0 && at < end; at += 8)
    store<i64>(at, load<i64>(at) << wastedBits);
  return true;
}

function toLeftAndRight(samples: usize, length: u32, channelCode: u32): void {
  for (let at = samples; at < samples + length * 8; at += 8) {
    const first = load<i64>(at);
    const second = load<i64>(at + length * 8);
    let left = first;
    if (channelCode == SIDE_RIGHT) left += second;
    if (channelCode == MID_SIDE) left += (second + 1) >> 1;
    store<i64>(at, left);
    if (channelCode != SIDE_RIGHT) store<i64>(at + length * 8, left - second);
  }
}

/**
 * Reads the frame at `frame`, whose header ends at `body`, into `samples`, channel after channel.
 * Eight bytes of ones must follow `end`. Returns the frame's size, 0 if it is wrong, or −1 if it
 * runs past `end`.
 */
export function readFrame(
  frame: usize,
  body: usize,
  end: usize,
  samples: usize,
  length: u32,
  channelCode: u32,
  bits: u32,
): i32 {
  position = u64(body) << 3;
  inputEnd = end;
  for (let channel: u32 = 0; channel < channelCountOf(channelCode); channel++) {
    const depth = depthOf(channel, channelCode, bits);
    const isRead = readSubframe(samples + channel * length * 8, length, depth);
    if (hasRunOut()) return RAN_OUT;
    if (!isRead) return NOT_A_FRAME;
  }
  const frameEnd = usize((position + 7) >> 3) + 2;
  if (frameEnd > end) return RAN_OUT;
  if (checksum(frame, frameEnd) != 0) return NOT_A_FRAME;
  if (channelCode >= LEFT_SIDE) toLeftAndRight(samples, length, channelCode);
  return i32(frameEnd - frame);
}

/** Each sample fills the top of the fewest bytes that hold it. Three bytes past the end are spoilt. */
export function interleave(samples: usize, length: u32, count: u32, bits: u32, out: usize): void {
  const size = (bits + 7) >> 3;
  const shift = size * 8 - bits;
  for (const end = samples + length * 8; samples < end; samples += 8) {
    for (let at = samples, left = count; left > 0; left--, at += length * 8, out += size)
      store<i32>(out, load<i32>(at) << shift);
  }
}
