// Finishing five stereo minutes with the built command, beside ffmpeg where that is installed.
import { spawnSync } from 'node:child_process';
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { recordingOf } from '../../src/audio/recording';
import { writeAudioFile } from '../../src/node';
import { recordSide } from '../../tests/support/record-side';
import { ms, sideBySideMs, times, type Row } from '../measure';

const RATE = 44100;
const SECONDS = 300;

/** The clicks in the sound keep the limiter at work. `loudnorm` runs at 192 kHz, in one pass. */
const JOBS = [
  ['Measure loudness and true peak', 'measure', 'ebur128=peak=true'],
  [
    'Normalise, with the limiter',
    'normalise --loudness -14',
    'loudnorm=I=-14:TP=-1,aformat=r=44100:cl=stereo',
  ],
  ['Resample to 48 kHz', 'resample --rate 48000', 'aresample=48000:resampler=soxr:precision=24'],
  [
    'High-pass at 24 dB an octave',
    'filter --high-pass 80',
    'highpass=80:precision=f64,highpass=80:precision=f64',
  ],
];

function run(program: string, ...args: string[]): void {
  if (spawnSync(program, args, { stdio: 'ignore' }).status !== 0)
    throw new Error(`${args.join(' ')} failed.`);
}

export default async function* delivering(): AsyncGenerator<Row> {
  const folder = mkdtempSync(join(tmpdir(), 'burin-bench-'));
  const [input, output] = ['in.wav', 'out.wav'].map((name) => join(folder, name));
  const hasPeer = spawnSync('ffmpeg', ['-version']).status === 0;
  try {
    const channels = [1, 2].map((seed) => recordSide([[0, SECONDS]], SECONDS, RATE, { seed }));
    await writeAudioFile(input, recordingOf(channels, RATE), { sampleFormat: 's24' });
    for (const [work, command, filter] of JOBS) {
      const writes = command !== 'measure';
      const ours = [...command.split(' '), input, ...(writes ? ['-o', output] : [])];
      const theirs = [
        '-y',
        '-i',
        input,
        '-af',
        filter,
        ...(writes ? ['-c:a', 'pcm_s24le', output] : ['-f', 'null', '-']),
      ];
      const works = [
        () => run(process.execPath, 'dist/node/burin.js', ...ours),
        () => run('ffmpeg', ...theirs),
      ];
      const [own, peer] = await sideBySideMs(works.slice(0, hasPeer ? 2 : 1), 1);
      yield {
        work,
        burin: ms(own),
        peer: peer ? `ffmpeg ${ms(peer)}` : '',
        result: `${times((1000 * SECONDS) / own)} real time`,
      };
    }
  } finally {
    rmSync(folder, { recursive: true });
  }
}
