import { writeMidi, type MidiEvent } from 'midi-file';
import type { FoundNote } from './find-notes';

/** At 120 beats a minute, which is what a file with no tempo means, a tick is then a millisecond. */
const TICKS_A_BEAT = 500;
const MICROSECONDS_A_BEAT = 500_000;

/** A standard MIDI file of one track, in the recording's own time. */
export function midiFileOf(
  notes: readonly FoundNote[],
  sampleRate: number,
): Uint8Array<ArrayBuffer> {
  const tickOf = (sample: number): number => Math.round((1000 * sample) / sampleRate);
  const keys = notes
    .flatMap(({ note, startSample, endSample, velocity }) => [
      { tick: tickOf(startSample), type: 'noteOn' as const, noteNumber: note, velocity },
      {
        tick: Math.max(tickOf(endSample), tickOf(startSample) + 1),
        type: 'noteOff' as const,
        noteNumber: note,
        velocity: 0,
      },
    ])
    // A key is let go before it is struck again.
    .sort((a, b) => a.tick - b.tick || a.velocity - b.velocity);
  const events: MidiEvent[] = [
    { deltaTime: 0, meta: true, type: 'setTempo', microsecondsPerBeat: MICROSECONDS_A_BEAT },
    ...keys.map(({ tick, ...key }, index) => ({
      ...key,
      channel: 0,
      deltaTime: tick - (keys[index - 1]?.tick ?? 0),
    })),
    { deltaTime: 0, meta: true, type: 'endOfTrack' },
  ];
  const header = { format: 0, numTracks: 1, ticksPerBeat: TICKS_A_BEAT } as const;
  return Uint8Array.from(writeMidi({ header, tracks: [events] }));
}
