// Writes bits, the most significant first. It spoils up to eight bytes past what it has written.

let next: usize = 0;
/** Its lowest `pendingCount` bits, fewer than 32, are not yet stored. */
let pending: u64 = 0;
let pendingCount: u64 = 0;

export function startAt(address: usize): void {
  next = address;
  pendingCount = 0;
}

/** The lowest `count` bits of `value`, up to 32. */
export function write(value: u32, count: u32): void {
  pending = (pending << count) | (u64(value) & ((u64(1) << count) - 1));
  pendingCount += count;
  if (pendingCount < 32) return;
  pendingCount -= 32;
  store<u32>(next, inline.always(bswap<u32>(u32(pending >> pendingCount))));
  next += 4;
}

/** The high bits of `value` as so many zeros and a one, and then its low `parameter` bits. */
export function writeRice(value: u32, parameter: u32): void {
  let zeros = value >> parameter;
  for (; zeros + parameter > 31; zeros -= min(zeros, 32)) write(0, min(zeros, 32));
  const one = u32(1) << parameter;
  inline.always(write(one | (value & (one - 1)), zeros + parameter + 1));
}

/** Fills the last byte with zeros, and returns the address after it. */
export function align(): usize {
  store<u32>(next, bswap<u32>(u32(pending << (32 - pendingCount))));
  startAt(next + usize((pendingCount + 7) >> 3));
  return next;
}
