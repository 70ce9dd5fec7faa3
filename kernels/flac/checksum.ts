// The CRC-16 that ends a FLAC frame, four bytes a step.

const POLYNOMIAL = 0x8005;
/** Row k holds the checksum of each byte when k zero bytes follow it. */
const TABLE = memory.data(4 * 512);

for (let byte = 0; byte < 256; byte++) {
  let crc = byte << 8;
  for (let row = 0; row < 4; row++) {
    for (let bit = 0; bit < 8; bit++) crc = (crc << 1) ^ (crc & 0x8000 ? POLYNOMIAL : 0);
    store<u16>(TABLE + 512 * row + 2 * byte, crc);
  }
}

/** It is zero for a whole frame, whose last two bytes are the checksum of the rest. */
export function checksum(at: usize, end: usize): u32 {
  let crc: u32 = 0;
  for (; at + 4 <= end; at += 4) {
    crc =
      load<u16>(TABLE + (((crc >> 8) ^ load<u8>(at)) << 1), 1536) ^
      load<u16>(TABLE + (((crc & 255) ^ load<u8>(at, 1)) << 1), 1024) ^
      load<u16>(TABLE + (u32(load<u8>(at, 2)) << 1), 512) ^
      load<u16>(TABLE + (u32(load<u8>(at, 3)) << 1));
  }
  for (; at < end; at++)
    crc = ((crc & 255) << 8) ^ load<u16>(TABLE + (((crc >> 8) ^ load<u8>(at)) << 1));
  return crc;
}
