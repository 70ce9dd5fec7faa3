// What edits cost on the CPU engine, from the operation to its new samples.
import { spawnSync } from 'node:child_process';
import { range } from '../../src/core/numbers';
import { regionOperation } from '../../src/edit/operation';
import { regionCoverage } from '../../src/edit/region';
import { Editing } from '../../src/edit/replay';
import { box, lasso, RATE, regionOf, stroke } from '../../tests/support/regions';
import { noise } from '../../tests/support/signals';
import { medianMs, ms, type Row } from '../measure';

const LOOP = noise(1 << 20);
const HOUR = 3600 * RATE;

/** An hour of one channel that takes no memory. */
const recording = {
  sampleRate: RATE,
  channelCount: 1,
  frameCount: HOUR,
  read: async (_, start, length) => {
    const from = start & ((LOOP.length >> 1) - 1);
    return LOOP.slice(from, from + length);
  },
};

async function perform(action, region) {
  const operation = regionOperation(action, region, recording);
  const { stage, recording: edited } = Editing.of(recording).after([operation]);
  for (const { startSample } of stage.made.step.rendering.blocks)
    await edited.read(0, startSample, 1);
}

function ring(startSample, seconds, centreHz, radiusHz) {
  return lasso(
    range(300).map((point) => {
      const angle = (2 * Math.PI * point) / 300;
      const sample = startSample + (seconds * RATE * (1 + Math.cos(angle))) / 2;
      return [sample, centreHz + radiusHz * Math.sin(angle)];
    }),
  );
}

const wavyLine = range(200).map((n) => [RATE * (1 + n / 200), 3000 + 300 * Math.sin(n / 20)]);
const softStroke = stroke(wavyLine, 2000, 250, 0.5);
const ERASE = { kind: 'erase' };
const HEAL = { kind: 'heal' };

function ffmpegBandRejectMs(seconds) {
  const graph = `anullsrc=r=${RATE}:cl=mono,atrim=0:${seconds},firequalizer=gain='if(between(f,900,1100),-120,0)':delay=0.093`;
  const began = performance.now();
  const { status } = spawnSync('ffmpeg', [
    '-v',
    'error',
    '-f',
    'lavfi',
    '-i',
    graph,
    '-f',
    'null',
    '-',
  ]);
  return status === 0 ? `ffmpeg firequalizer ${ms(performance.now() - began)}` : 'no ffmpeg';
}

export default async function* (): AsyncGenerator<Row> {
  const cases = [
    ['Erase a soft stroke, 1 s by 500 Hz', ERASE, regionOf(softStroke), 9],
    ['Erase it with 8 harmonics', ERASE, regionOf(softStroke, { mode: 'harmonics', count: 8 }), 3],
    ['Erase one sample', ERASE, regionOf(box(RATE, RATE + 1)), 9],
    ['Erase a lasso, 10 s by 16 kHz', ERASE, regionOf(ring(RATE, 10, 9000, 8000)), 1],
    ['Erase a lasso, 60 s by 16 kHz', ERASE, regionOf(ring(RATE, 60, 9000, 8000)), 1],
    ['Heal 2 ms', HEAL, regionOf(box(RATE, RATE + 88)), 3],
    ['Heal 80 ms', HEAL, regionOf(box(RATE, RATE + 3528)), 3],
    ['Heal 1 s', HEAL, regionOf(box(RATE, 2 * RATE)), 3],
    ['Heal the stroke', HEAL, regionOf(softStroke), 3],
  ] as const;
  for (const [work, action, region, runs] of cases) {
    yield { work, burin: ms(await medianMs(() => perform(action, region), runs)) };
  }

  const band = regionOf(box(0, HOUR / 6, 900, 1100));
  yield {
    work: 'Erase a band for 10 minutes',
    burin: ms(await medianMs(() => perform(ERASE, band), 1)),
    peer: ffmpegBandRejectMs(600),
  };

  const columns = range(1400).map((column) => 100 * column + 50);
  const rows = range(700).map((row) => 22050 - 31.5 * (row + 0.5));
  const outlined = regionOf(ring(RATE / 2, 2, 12000, 8000), softStroke, {
    mode: 'subtract',
    shape: box(60000, 70000),
  });
  yield {
    work: 'Cover 1400 by 700 pixels with a lasso, a stroke and a box',
    burin: ms(await medianMs(() => regionCoverage(outlined, recording, columns, rows), 9)),
  };
}
