/** A checksum that takes the most significant bit first, and starts from zero. */
function crcOf(width: number, polynomial: number): (bytes: Uint8Array) => number {
  // It is worked out at the top of a 32-bit word, so that one loop serves every width.
  const table = Int32Array.from({ length: 256 }, (_, byte) => {
    let crc = byte << 24;
    for (let bit = 0; bit < 8; bit++) crc = (crc << 1) ^ (crc < 0 ? polynomial << (32 - width) : 0);
    return crc;
  });
  return (bytes) => {
    let crc = 0;
    for (let n = 0; n < bytes.length; n++) crc = (crc << 8) ^ table[(crc >>> 24) ^ bytes[n]];
    return crc >>> (32 - width);
  };
}

export const flacHeaderCrc = crcOf(8, 0x07);
export const oggPageCrc = crcOf(32, 0x04c11db7);
