import { appendFileSync, writeFileSync } from 'node:fs';
import { scratchedRecord } from '../../src/app/demos/scratched-record';
import { wavBytes, wavHeader } from '../../tests/support/plain-wav';

export const RATE = 48000;
const LOOP_SECONDS = 5;

/** Writes the demo's music over and over as 48 kHz, 24-bit stereo, and gives the path. */
export function writeMusic(path: string, seconds: number): string {
  const [music] = scratchedRecord().channels;
  const length = LOOP_SECONDS * RATE;
  const loop = wavBytes([music.subarray(0, length), music.subarray(-length)], RATE, 24).subarray(
    44,
  );
  writeFileSync(path, wavHeader(2, seconds * RATE, RATE, 24));
  for (let at = 0; at < seconds; at += LOOP_SECONDS)
    appendFileSync(path, loop.subarray(0, (loop.length * (seconds - at)) / LOOP_SECONDS));
  return path;
}
