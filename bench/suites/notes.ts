import { copyOverlap, type Recording } from '../../src/audio/recording';
import { basisMaker } from '../../src/notes/bases';
import { FastBasis } from '../../src/notes/fast-basis';
import { notesKind, type NotesOperation } from '../../src/notes/operation';
import { computeRoll } from '../../src/notes/roll';
import { noise, snrDb } from '../../tests/support/signals';
import { medianMs, ms, sideBySideMs, times, type Row } from '../measure';

const RATE = 44100;
const minute = noise(60 * RATE);

/** The same minute of noise, over and over. */
function recordingLasting(seconds: number): Recording {
  return {
    sampleRate: RATE,
    channelCount: 1,
    frameCount: seconds * RATE,
    read(_, startSample, length) {
      const samples = new Float32Array(length);
      let from = Math.floor(startSample / minute.length) * minute.length;
      for (; from < startSample + length; from += minute.length) {
        copyOverlap(minute, from, samples, startSample);
      }
      return Promise.resolve(samples);
    },
  };
}

function analysis(seconds: number): () => unknown {
  const samples = minute.subarray(0, seconds * RATE);
  const request = { length: samples.length, sampleRate: RATE, tuningHz: 440 };
  return () => new FastBasis(request).analyse(samples);
}

/** Mutes one second of A4 in the middle. */
function noteEdit(recording: Recording): () => Promise<void> {
  const startSample = recording.frameCount / 2;
  const operation: NotesOperation = {
    ...{ kind: 'notes', basis: 'fast', tuningHz: 440, channels: [0], harmonics: 1, solo: false },
    notes: [{ note: 69, startSample, endSample: startSample + RATE, gain: 0 }],
  };
  return async () => {
    for await (const patch of notesKind.patches(recording, operation, {})) void patch;
  };
}

function thesisCase(): Row {
  const samples = minute.subarray(0, 10_000);
  const began = performance.now();
  const choice = { basis: 'published', sampleRate: 5512.5, tuningHz: 440, notes: [] } as const;
  const basis = basisMaker(choice)(samples.length);
  const seconds = (performance.now() - began) / 1000;
  const snr = snrDb(samples, basis.synthesise(basis.analyse(samples)));
  return {
    work: 'Build the published basis: 36 bands from C4, 5,512.5 Hz, N = 10,000',
    burin: `${seconds.toFixed(1)} s`,
    result: `round trip ${snr.toFixed(0)} dB`,
  };
}

export default async function* notes(): AsyncGenerator<Row> {
  const [short, long] = await sideBySideMs([analysis(6), analysis(60)], 7);
  yield {
    work: 'Analyse 6 s at 44.1 kHz in the fast basis, one thread',
    burin: ms(short),
    result: `${times(6000 / short)} real time`,
  };
  yield {
    work: 'Analyse 60 s',
    burin: ms(long),
    result: `${times(60_000 / long)} real time, ${times(long / short)} the cost of 6 s`,
  };

  const [brief, hour] = await sideBySideMs([10, 3600].map(recordingLasting).map(noteEdit));
  yield { work: 'Mute a second of A4 in a 10 s recording', burin: ms(brief) };
  yield { work: 'The same in an hour', burin: ms(hour), result: `${times(hour / brief)} the cost` };

  for (const [work, samplesPerColumn, columns, draft] of [
    ['Piano roll of 48 s, 1,024 columns', 2 ** 11, 1024, false],
    ['Draft piano roll of an hour, 303 columns', 2 ** 19, 303, true],
  ] as const) {
    const request = {
      tuningHz: 440,
      channel: 0,
      startSample: 0,
      samplesPerColumn,
      columns,
      draft,
    };
    yield {
      work,
      burin: ms(await medianMs(() => computeRoll(recordingLasting(3600), request), 3)),
    };
  }
  yield thesisCase();
}
