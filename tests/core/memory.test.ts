import { expect, test } from 'vitest';
import { release } from '../../src/core/memory';

test('release empties whole arrays, and spares parts of a buffer and shared memory', async () => {
  const [first, second, parent] = [0, 1, 2].map(() => new Float32Array(64));
  const shared = new Float32Array(new SharedArrayBuffer(256));
  release(first, first, parent.subarray(8), shared);
  // By now the port that takes them has learnt that its other end is closed.
  await new Promise((resolve) => setTimeout(resolve));
  release(second, first);
  expect([first, second, parent, shared].map(({ length }) => length)).toEqual([0, 0, 64, 64]);
});
