// Makes docs/images/transform.png with the built command: each demo as a Hann STFT and as the adaptive view.
import { execFileSync } from 'node:child_process';
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { decode, encode } from 'fast-png';
import { runnerImport } from 'vite';

const load = async (path) => (await runnerImport(`./src/${path}.ts`)).module;
const { recordingOf } = await load('audio/recording');
const { writeAudioFile } = await load('node/audio-files');
const { testSignal } = await load('app/demos/test-signal');
const { scratchedRecord } = await load('app/demos/scratched-record');

const ROWS = [
  ['test-signal.wav', testSignal(), '--scale linear --floor -90'],
  ['scratched-record.wav', scratchedRecord(), '--from 1.1 --to 2.6 --floor -95'],
];
const COLUMNS = ['--lambda 0 --size 2048', '--adaptive sparse'];

const folder = mkdtempSync(join(tmpdir(), 'burin-'));
const panels = [];
for (const [name, { channels, sampleRate }, look] of ROWS) {
  const [input, output] = [join(folder, name), join(folder, 'panel.png')];
  await writeAudioFile(input, recordingOf([channels[0]], sampleRate), { sampleFormat: 'f32' });
  for (const method of COLUMNS) {
    const flags = `--width 640 --height 340 ${look} ${method}`.split(' ');
    execFileSync(process.execPath, ['dist/node/burin.js', 'render', input, '-o', output, ...flags]);
    panels.push(decode(readFileSync(output)));
  }
}
rmSync(folder, { recursive: true });

const { width, height } = panels[0];
const lines = ROWS.flatMap((_, row) =>
  Array.from({ length: height }, (_, y) =>
    COLUMNS.map((_, column) =>
      panels[row * COLUMNS.length + column].data.subarray(4 * width * y, 4 * width * (y + 1)),
    ),
  ),
);
const whole = {
  width: width * COLUMNS.length,
  height: lines.length,
  data: Buffer.concat(lines.flat()),
};
writeFileSync('docs/images/transform.png', encode(whole, { zlib: { level: 9 } }));
