// WAV files made and read without the product's code, so that page tests have an independent answer.

/** 16-bit or 24-bit integer, or with 32 bits float. */
export function wavBytes(channels, sampleRate = 44100, bits = 32) {
  const [size, frames] = [bits / 8, channels[0].length];
  const bytes = Buffer.alloc(44 + frames * channels.length * size);
  wavHeader(channels.length, frames, sampleRate, bits).copy(bytes);
  for (let n = 0, at = 44; n < frames; n++) {
    for (const samples of channels) {
      if (bits === 32) at = bytes.writeFloatLE(samples[n], at);
      else at = bytes.writeIntLE(Math.round(samples[n] * 2 ** (bits - 1)), at, size);
    }
  }
  return bytes;
}

export function wavHeader(channelCount, frames, sampleRate, bits) {
  const frameSize = (channelCount * bits) / 8;
  const header = Buffer.from('RIFF....WAVEfmt ....................data....');
  header.writeUInt32LE(36 + frames * frameSize, 4);
  header.writeUInt32LE(16, 16);
  header.writeUInt16LE(bits === 32 ? 3 : 1, 20);
  header.writeUInt16LE(channelCount, 22);
  header.writeUInt32LE(sampleRate, 24);
  header.writeUInt32LE(sampleRate * frameSize, 28);
  header.writeUInt16LE(frameSize, 32);
  header.writeUInt16LE(bits, 34);
  header.writeUInt32LE(frames * frameSize, 40);
  return header;
}

/** Reads the formats that `wavBytes` writes. */
export function wavChannels(bytes) {
  const chunks = {};
  for (let at = 12; at < bytes.length;) {
    const size = bytes.readUInt32LE(at + 4);
    chunks[bytes.toString('latin1', at, at + 4)] = bytes.subarray(at + 8, at + 8 + size);
    at += 8 + size + (size % 2);
  }
  const [count, bits] = [chunks['fmt '].readUInt16LE(2), chunks['fmt '].readUInt16LE(14)];
  const size = bits / 8;
  const read = (at) =>
    bits === 32 ? chunks.data.readFloatLE(at) : chunks.data.readIntLE(at, size) / 2 ** (bits - 1);
  return Array.from({ length: count }, (_, channel) =>
    Float32Array.from({ length: chunks.data.length / size / count }, (_, n) =>
      read((n * count + channel) * size),
    ),
  );
}
