import { range } from '../core/numbers';
import { inOrder } from '../core/parallel';

/** The part of `Blob` that reading needs, so a `File` fits as it is. */
export interface Bytes {
  readonly size: number;
  /** Copies nothing. Positions past the end count as the end. */
  slice(start?: number, end?: number): Bytes;
  arrayBuffer(): Promise<ArrayBuffer>;
}

export type ByteArray = Uint8Array<ArrayBuffer>;

/** Fewer than `length` bytes where the file ends sooner. */
export async function readBytes(
  bytes: Bytes,
  start: number = 0,
  length: number = bytes.size,
): Promise<ByteArray> {
  return new Uint8Array(await bytes.slice(start, start + length).arrayBuffer());
}

export function viewOf(bytes: Uint8Array): DataView {
  return new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
}

/** Bytes as characters, for four-letter codes and signatures. */
export function codeAt(bytes: Uint8Array, start: number, length: number = 4): string {
  return String.fromCharCode(...bytes.subarray(start, start + length));
}

export function bytesOfCode(code: string): ByteArray {
  return Uint8Array.from(code, (letter) => letter.charCodeAt(0));
}

export function bytesOfText(text: string): ByteArray {
  return new TextEncoder().encode(text);
}

export function bytesOfBase64(text: string): ByteArray {
  const letters = atob(text);
  const bytes = new Uint8Array(letters.length);
  for (let n = 0; n < bytes.length; n++) bytes[n] = letters.charCodeAt(n);
  return bytes;
}

/** Text up to its first zero byte: UTF-8 if it is valid as such, else the older Windows-1252. */
export function textOf(bytes: Uint8Array): string {
  const text = bytes.includes(0) ? bytes.subarray(0, bytes.indexOf(0)) : bytes;
  try {
    return new TextDecoder('utf-8', { fatal: true }).decode(text);
  } catch {
    return new TextDecoder('windows-1252').decode(text);
  }
}

export function joined(parts: readonly Uint8Array[]): ByteArray {
  const whole = new Uint8Array(parts.reduce((size, part) => size + part.length, 0));
  let position = 0;
  for (const part of parts) {
    whole.set(part, position);
    position += part.length;
  }
  return whole;
}

/** A whole number as `size` bytes, the least significant first. */
export function littleEndian(value: number, size: number): ByteArray {
  return Uint8Array.from({ length: size }, (_, place) => Math.floor(value / 256 ** place) % 256);
}

export function bigEndian(value: number, size: number): ByteArray {
  return littleEndian(value, size).reverse();
}

/** Parts end to end, uncopied. Blobs give a blob, which can be posted to a worker. */
export function concatenated(parts: readonly Bytes[]): Bytes {
  if (parts.length === 1) return parts[0];
  if (parts.every((part) => part instanceof Blob)) return new Blob([...parts]);
  const size = parts.reduce((sum, part) => sum + part.size, 0);
  return {
    size,
    slice(start = 0, end = size) {
      const kept: Bytes[] = [];
      let at = 0;
      for (const part of parts) {
        if (at < end && at + part.size > start)
          kept.push(part.slice(Math.max(0, start - at), end - at));
        at += part.size;
      }
      return concatenated(kept);
    },
    arrayBuffer: async () => joined(await Promise.all(parts.map((part) => readBytes(part)))).buffer,
  };
}

/** All of `bytes` in order, a bounded piece at a time. The next is read while one is used. */
export function piecesOf(bytes: Bytes, size: number = 1 << 18): AsyncGenerator<ByteArray> {
  return inOrder(range(Math.ceil(bytes.size / size)), 2, (n) => readBytes(bytes, n * size, size));
}
