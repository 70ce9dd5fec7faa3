// Encodes the subframes of a FLAC frame (RFC 9639) at up to 32 bits, which the encoders on offer do not.
import { align, startAt, write, writeRice } from './bit-writer';
import { checksum } from './checksum';
import { channelCountOf, CONSTANT, depthOf, LEFT_SIDE, LINEAR } from './codes';
import { MID_SIDE, SIDE_RIGHT, VERBATIM } from './codes';
import { fit, foldErrors, ORDER, WEIGHT_BITS, WEIGHTS } from './predictor';

const LONGEST_FRAME = 4096;
const PARTITION_LENGTH: u32 = 256;
/** The bytes of a channel, with room for the zero after an odd length. */
const ROW: usize = LONGEST_FRAME * 8 + 16;
const CHANNELS = memory.data(8 * i32(ROW), 16);
const SCRATCH = memory.data(i32(ROW), 16);
const PARAMETERS = memory.data(LONGEST_FRAME / i32(PARTITION_LENGTH));

function bend(at: usize): v128 {
  const middle = v128.load(at, 8);
  return f64x2.sub(f64x2.add(v128.load(at), v128.load(at, 16)), f64x2.add(middle, middle));
}

function costOf(sums: v128): f64 {
  return 1 + f64x2.extract_lane(sums, 0) + f64x2.extract_lane(sums, 1);
}

/** The cheapest two of left, right, mid and side, going by the size of their second differences. */
function cheapestStereo(length: u32): u32 {
  let lefts = f64x2.splat(0);
  let rights = lefts;
  let sums = lefts;
  let sides = lefts;
  for (let at = CHANNELS; at + 32 <= CHANNELS + length * 8; at += 16) {
    const left = inline.always(bend(at));
    const right = inline.always(bend(at + ROW));
    lefts = f64x2.add(lefts, f64x2.abs(left));
    rights = f64x2.add(rights, f64x2.abs(right));
    sums = f64x2.add(sums, f64x2.abs(f64x2.add(left, right)));
    sides = f64x2.add(sides, f64x2.abs(f64x2.sub(left, right)));
  }
  const partner = min(min(costOf(lefts), costOf(rights)), costOf(sums) / 2);
  if (partner * costOf(sides) >= costOf(lefts) * costOf(rights)) return 1;
  if (partner == costOf(lefts)) return LEFT_SIDE;
  return partner == costOf(rights) ? SIDE_RIGHT : MID_SIDE;
}

/** Takes in a frame's interleaved samples, and returns the channel code for its header. */
export function loadFrame(pcm: usize, length: u32, channelCount: u32, bits: u32): u32 {
  const size = bits >> 3;
  for (let channel: u32 = 0; channel < channelCount; channel++) {
    let out = CHANNELS + channel * ROW;
    // A load ends on the sample's last byte, so that one shift extends its sign.
    let at = pcm + (channel + 1) * size - 4;
    for (const end = out + length * 8; out < end; out += 8, at += channelCount * size)
      store<f64>(out, f64(load<i32>(at) >> (32 - bits)));
    store<f64>(out, 0);
  }
  const channelCode = channelCount == 2 && bits < 32 ? cheapestStereo(length) : channelCount - 1;
  for (let at = CHANNELS; channelCode >= LEFT_SIDE && at < CHANNELS + length * 8; at += 16) {
    const left = v128.load(at);
    const right = v128.load(at + ROW);
    v128.store(channelCode == SIDE_RIGHT ? at : at + ROW, f64x2.sub(left, right));
    if (channelCode == MID_SIDE)
      v128.store(at, f64x2.floor(f64x2.mul(f64x2.add(left, right), f64x2.splat(0.5))));
  }
  return channelCode;
}

function writeVerbatim(at: usize, count: u32, bits: u32): void {
  for (const end = at + count * 8; at < end; at += 8) write(i32(load<f64>(at)), bits);
}

function isConstant(samples: usize, length: u32): bool {
  for (let n: u32 = 1; n < length; n++)
    if (load<f64>(samples + n * 8) != load<f64>(samples)) return false;
  return true;
}

/** Takes off the low bits that are zero in every sample, as where 16-bit sound is stored in 24. */
function removeWastedBits(samples: usize, length: u32): u32 {
  const end = samples + length * 8;
  let used = 0;
  for (let at = samples; at < end && !(used & 1); at += 8) used |= i32(load<f64>(at));
  const count = ctz(used);
  const scale = 1 / f64(u32(1) << count);
  for (let at = samples; count > 0 && at < end; at += 8) store<f64>(at, load<f64>(at) * scale);
  return count;
}

/** Gives each partition the Rice parameter that suits its mean. Returns an upper bound in bits. */
function chooseParameters(length: u32, partition: u32): u64 {
  let size: u64 = 0;
  for (let start: u32 = 0; start < length; start += partition) {
    const first = max(start, ORDER);
    const count = u64(start + partition - first);
    let sum: u64 = 0;
    for (let n = first; n < start + partition; n++) sum += load<u32>(SCRATCH + n * 4);
    const parameter = 63 - clz((sum / count) | 1);
    store<u8>(PARAMETERS + start / partition, parameter);
    size += 5 + count * (parameter + 1) + (sum >> parameter);
  }
  return size;
}

function writeResidual(length: u32, partition: u32): void {
  const count = length / partition;
  let width: u32 = 4;
  for (let index: u32 = 0; index < count; index++) if (load<u8>(PARAMETERS + index) > 14) width = 5;
  write(width - 4, 2);
  write(ctz(count), 4);
  for (let index: u32 = 0; index < count; index++) {
    const parameter = u32(load<u8>(PARAMETERS + index));
    write(parameter, width);
    for (let n = max(index * partition, ORDER); n < (index + 1) * partition; n++)
      inline.always(writeRice(load<u32>(SCRATCH + n * 4), parameter));
  }
}

function writeSubframe(samples: usize, length: u32, depth: u32): void {
  if (isConstant(samples, length)) {
    write(CONSTANT, 8);
    return writeVerbatim(samples, 1, depth);
  }
  const wastedBits = removeWastedBits(samples, length);
  const bits = depth - wastedBits;
  const partition = popcnt(length) == 1 ? min(length, PARTITION_LENGTH) : length;
  const isLongEnough = length > 4 * ORDER;
  const shift = isLongEnough ? fit(samples, length, SCRATCH) : 0;
  const isPredicted =
    isLongEnough &&
    foldErrors(samples, length, shift, SCRATCH) &&
    chooseParameters(length, partition) + ORDER * (bits + WEIGHT_BITS + 2) < length * bits;

  write(isPredicted ? LINEAR + ORDER - 1 : VERBATIM, 7);
  write(u32(wastedBits > 0), 1);
  if (wastedBits > 0) write(1, wastedBits);
  writeVerbatim(samples, isPredicted ? ORDER : length, bits);
  if (!isPredicted) return;
  write(WEIGHT_BITS - 1, 4);
  write(shift, 5);
  writeVerbatim(WEIGHTS, ORDER, WEIGHT_BITS);
  writeResidual(length, partition);
}

/**
 * Completes the frame that was loaded, whose header lies from `frame` to `body`. No subframe is
 * larger than its verbatim form. Returns the address after the frame.
 */
export function writeFrame(
  frame: usize,
  body: usize,
  length: u32,
  channelCode: u32,
  bits: u32,
): usize {
  startAt(body);
  for (let channel: u32 = 0; channel < channelCountOf(channelCode); channel++)
    writeSubframe(CHANNELS + channel * ROW, length, depthOf(channel, channelCode, bits));
  write(checksum(frame, align()), 16);
  return align();
}
