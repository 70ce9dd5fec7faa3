import { readChannels, recordingOf, wholeSpan } from '../../src/audio/recording';
import { processes } from '../../src/library-processes';

const onSpan = (name) => (startSample, endSample) => ({
  kind: 'process',
  name,
  settings: {},
  span: { startSample, endSample },
});

export const cutOf = onSpan('cut');
export const trimOf = onSpan('trim');

export function insertOf(at, length, findings = []) {
  return {
    kind: 'process',
    name: 'insert',
    settings: { at, length, roomTone: findings.length > 0 },
    findings,
  };
}

/** The channels after a process of the library, with its `report` on the list. */
export async function processed(name, channels, sampleRate, options = {}) {
  const result = await processes[name](recordingOf(channels, sampleRate), options);
  return Object.assign(await readChannels(result, wholeSpan(result)), { report: result.report });
}
