import { expect, test } from 'vitest';
import { startEditor } from '../support/editor-page';
import { wavHeader } from '../support/plain-wav';

/** Past what a float32 can count, and past what an export keeps in memory. */
const FRAMES = 2 ** 25 + 1001;

test('one sample at the very end of a long file is erased, and all else is exported as it was', async () => {
  const data = Buffer.alloc(2 * FRAMES, 'a pattern of odd length');
  const source = Buffer.concat([wavHeader(1, FRAMES, 48000, 16), data]);
  const editor = await startEditor({ engine: 'cpu' });
  try {
    await editor.open(editor.file('long.wav', source));
    await editor.focusPicture();
    await editor.press('End', ...Array(24).fill('+'), 't');
    await editor.idle();
    await editor.drag([
      [FRAMES - 2.9, 1000],
      [FRAMES - 2.1, 1000],
    ]);
    await editor.press('Delete');
    await editor.idle();
    const exported = await editor.exportedBytes();
    source.writeInt16LE(0, source.length - 2 * 3);
    expect(exported.equals(source)).toBe(true);
    expect(editor.errors).toEqual([]);
  } finally {
    await editor.close();
  }
});
