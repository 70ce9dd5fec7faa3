import { decode } from 'fast-png';

/** The spectrogram as it is on screen. `at(sample, hz)` gives a pixel's red, green and blue. */
export async function screenOf(editor) {
  await editor.idle();
  const clip = await editor.boxOf('burin-spectrogram');
  const { data, width, channels } = decode(await editor.page.screenshot({ clip }));
  const at = async (sample, hz) => {
    const { x, y } = await editor.at(sample, hz);
    const start = channels * (Math.floor(y - clip.y) * width + Math.floor(x - clip.x));
    return [...data.subarray(start, start + 3)];
  };
  return { data, at };
}

export function shareUnlike(a, b, tolerance) {
  return (
    a.data.filter((value, n) => Math.abs(value - b.data[n]) > tolerance).length / a.data.length
  );
}
