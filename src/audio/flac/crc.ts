function crcOf(width: number, polynomial: number): (bytes: Uint8Array) => number {
  const mask = (1 << width) - 1;
  const table = Uint16Array.from({ length: 256 }, (_, byte) => {
    let crc = byte << (width - 8);
    for (let bit = 0; bit < 8; bit++)
      crc = ((crc << 1) ^ (crc >> (width - 1) ? polynomial : 0)) & mask;
    return crc;
  });
  return (bytes) => {
    let crc = 0;
    for (let n = 0; n < bytes.length; n++)
      crc = ((crc << 8) & mask) ^ table[(crc >> (width - 8)) ^ bytes[n]];
    return crc;
  };
}

export const headerCrc = crcOf(8, 0x07);
export const frameCrc = crcOf(16, 0x8005);
