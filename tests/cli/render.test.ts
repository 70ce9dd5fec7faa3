import { existsSync, readFileSync } from 'node:fs';
import { decode } from 'fast-png';
import { afterAll, beforeAll, expect, test } from 'vitest';
import { recordingOf } from '../../src/audio/recording';
import { writeOutput } from '../../src/cli/files';
import { LEFT, laneTop } from '../../src/cli/render/axes';
import { range } from '../../src/core/numbers';
import { burin, scratchFolder } from '../support/command';
import { tone } from '../support/signals';
import { fixed, MIXTURE, requestOf } from '../transform/analysis-cases';
import { closedForm, errorDb } from '../transform/closed-form';

const scratch = scratchFolder();
const input = scratch.path('<in> & λ.wav');
const TONE = tone(5000, MIXTURE.length, 44100, 0.05);
beforeAll(() => writeOutput(input, recordingOf([MIXTURE, TONE], 44100), { sampleFormat: 'f32' }));
afterAll(scratch.remove);

function render(name, flags) {
  const { status, stderr } = burin('render', input, '-o', scratch.path(name), ...flags.split(' '));
  expect({ status, stderr }).toEqual({ status: 0, stderr: '' });
  return readFileSync(scratch.path(name));
}

function renderArray(flags) {
  const bytes = render('out.npy', flags);
  const start = bytes.indexOf('\n') + 1;
  const shape = /\((.*)\)/.exec(bytes.toString('latin1', 10, start))[1];
  return { shape, values: new Float32Array(new Uint8Array(bytes.subarray(start)).buffer) };
}

test('an array can hold frequencies, and I/Q has both sides of the spectrum', () => {
  const slot = '--from 20000smp --to 20001smp --size 256 --lambda 0.2';
  expect(renderArray(`${slot} --channel 2 --quantity frequency`).values[29]).toBeCloseTo(5000, 1);
  expect(renderArray(`${slot} --iq --smoother average`).shape).toBe('1, 257');
  const { stderr } = burin('render', input, '-o', scratch.path('no.npy'), '--quantity', 'phase');
  expect(stderr).toContain('Name it with --channel');
});

test('an array has one column a sample, and is the RMS of the channels', () => {
  const { shape, values } = renderArray(
    '--from 19700smp --to 20300smp --size 256 --lambda 0.5 --passes 3',
  );
  const request = requestOf({
    size: 256,
    coupling: fixed(0.5),
    passes: 3,
    startSample: 19700,
    columns: 600,
  });
  const [left, right] = [MIXTURE, TONE].map((samples) => closedForm(samples, request));
  expect(shape).toBe('600, 129');
  expect(
    errorDb(
      left.map((value, cell) => Math.hypot(value, right[cell]) / Math.SQRT2),
      values,
    ),
  ).toBeLessThan(-80);
});

test('--single-frame is the matrix of the frame at --from', () => {
  const { values } = renderArray(
    '--from 20000smp --single-frame --size 256 --lambda 0.7 --passes 1 --channel 1',
  );
  const request = requestOf({
    size: 256,
    coupling: fixed(0.7),
    singleFrameOrigin: 20000,
    columns: 256,
  });
  expect(errorDb(closedForm(MIXTURE, request), values)).toBeLessThan(-80);
});

test('a picture shows a tone at its height, between labelled axes', () => {
  const png = decode(
    render('out.png', '--width 700 --height 200 --scale linear --low 3k --high 7k --colours grey'),
  );
  const greyAt = (x, y) => png.data[4 * (y * png.width + x)];
  const top = laneTop({ height: 200 }, 1);
  for (const x of [100, 650]) {
    const greys = range(200).map((y) => greyAt(LEFT + x, top + y));
    expect(Math.abs(greys.indexOf(Math.max(...greys)) - 99.5)).toBeLessThan(1);
    // 0.05 is −26 dB, on a scale from −100 to −15.
    expect(Math.abs(Math.max(...greys) - (255 * 74) / 85)).toBeLessThan(5);
  }
  const labelOf5k = range(20).flatMap((x) =>
    range(10).map((y) => greyAt(LEFT - 28 + x, top + 95 + y)),
  );
  expect(labelOf5k.filter((grey) => grey > 128).length).toBeGreaterThan(10);
});

test.each([
  ['out.jpg', '--width 10', /\.png or a \.npy/],
  ['bad.png', '--lambda 1', /below 1/],
  ['bad.png', '--lambda 0.5 --adaptive max', /cannot be used with/],
  ['bad.png', '--floor 0', /not below --ceiling/],
  ['bad.png', '--width 16000 --height 16000', /at most/],
  ['bad.npy', '--to 10smp --width 11', /10 samples/],
])('refuses %s %s', (name, flags, message) => {
  const { status, stderr } = burin('render', input, '-o', scratch.path(name), ...flags.split(' '));
  expect(status).toBe(1);
  expect(stderr).toMatch(message);
  expect(existsSync(scratch.path(name))).toBe(false);
});
