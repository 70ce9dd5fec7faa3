// Converting five stereo minutes with the built command, beside ffmpeg where that is installed.
import { spawnSync } from 'node:child_process';
import { mkdtempSync, rmSync, statSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { recordingOfFile } from '../../src/audio/origin';
import { recordingOf, wholeSpan } from '../../src/audio/recording';
import { blocksOf } from '../../src/core/span';
import { openAudioFile, writeAudioFile } from '../../src/node';
import { noise, sum, tone } from '../../tests/support/signals';
import { medianMs, ms, times, type Row } from '../measure';

const RATE = 44100;
const SECONDS = 300;

/** Milliseconds, or nothing if the program is missing or fails. */
function timeOf(program: string, ...args: string[]): number | undefined {
  const began = performance.now();
  return spawnSync(program, args).status === 0 ? performance.now() - began : undefined;
}

function ffmpeg(input: string, output: string, ...options: string[]): number | undefined {
  return timeOf('ffmpeg', '-y', '-i', input, ...options, output);
}

function converting(work: string, input: string, output: string, codec: string): Row {
  const peer = ffmpeg(input, output, '-c:a', codec);
  const peerSize = peer && statSync(output).size;
  const own = timeOf(process.execPath, 'dist/node/burin.js', 'convert', input, '-o', output);
  if (!own) throw new Error(`${work} failed.`);
  const size =
    peerSize && codec === 'flac' ? `, ${times(statSync(output).size / peerSize)} the size` : '';
  return {
    work,
    burin: ms(own),
    peer: peer ? `ffmpeg ${ms(peer)}` : '',
    result: `${times((1000 * SECONDS) / own)} real time${size}`,
  };
}

async function scanning(path: string): Promise<Row> {
  const time = await medianMs(async () => {
    const recording = recordingOfFile(await openAudioFile(path));
    for (const { startSample, endSample } of blocksOf(wholeSpan(recording), 1 << 18)) {
      for (const channel of [0, 1])
        await recording.read(channel, startSample, endSample - startSample);
    }
  }, 3);
  return {
    work: 'Read every sample of a 24-bit WAV',
    burin: ms(time),
    result: `${times((1000 * SECONDS) / time)} real time`,
  };
}

export default async function* files(): AsyncGenerator<Row> {
  const folder = mkdtempSync(join(tmpdir(), 'burin-bench-'));
  const path = (name: string): string => join(folder, name);
  try {
    const length = RATE * SECONDS;
    const channels = [1, 2].map((seed) =>
      sum(tone(220 * seed, length), noise(length, 0.002, seed)),
    );
    await writeAudioFile(path('in.wav'), recordingOf(channels, RATE), { sampleFormat: 's24' });
    yield await scanning(path('in.wav'));
    yield converting('WAV to WAV', path('in.wav'), path('out.wav'), 'pcm_s24le');
    yield converting('WAV to FLAC', path('in.wav'), path('in.flac'), 'flac');
    yield converting('FLAC to WAV', path('in.flac'), path('out.wav'), 'pcm_s24le');
    for (const [name, file] of [
      ['MP3', 'in.mp3'],
      ['AAC', 'in.m4a'],
    ]) {
      if (!ffmpeg(path('in.wav'), path(file), '-aac_coder', 'fast')) continue;
      yield converting(`${name} to WAV`, path(file), path('out.wav'), 'pcm_f32le');
    }
  } finally {
    rmSync(folder, { recursive: true });
  }
}
