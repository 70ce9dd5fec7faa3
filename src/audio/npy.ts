// NumPy's .npy format, version 1.0.
import { bytesOfCode, joined, littleEndian, type ByteArray } from './bytes';

const MAGIC = '\x93NUMPY\x01\x00';
const ALIGNMENT = 64;

/** What precedes the values, for a writer that streams them in row-major order. */
export function npyHeader(type: 'float32' | 'float64', shape: readonly number[]): ByteArray {
  const descr = type === 'float32' ? '<f4' : '<f8';
  const tuple = shape.length === 1 ? `${shape[0]},` : shape.join(', ');
  const fields = `{'descr': '${descr}', 'fortran_order': False, 'shape': (${tuple}), }`;
  const prefixSize = MAGIC.length + 2;
  const size = Math.ceil((prefixSize + fields.length + 1) / ALIGNMENT) * ALIGNMENT - prefixSize;
  const text = `${fields.padEnd(size - 1)}\n`;
  return joined([bytesOfCode(MAGIC), littleEndian(size, 2), bytesOfCode(text)]);
}
