// Opens audio files. Decoding a long compressed one takes a while, so it has a thread to itself.
import { createXXHash3 } from 'hash-wasm';
import type { AudioFile } from '../../audio/audio-file';
import { piecesOf } from '../../audio/bytes';
import { openAudio } from '../../audio/open';
import { recordingOfFile } from '../../audio/origin';
import { recordingOf } from '../../audio/recording';
import type { Job } from '../../core/job';
import { release } from '../../core/memory';
import { digestOf } from '../../edit/fingerprint';
import type { DemoSound } from '../demos/demo';
import { serve } from './serve';
import { writeFile } from './write-file';

const PIECE_BYTES = 1 << 22;

const tasks = {
  open: ({ blob, track }: { blob: Blob; track?: number }, job: Job): Promise<AudioFile> =>
    openAudio(blob, { job, track }),

  digest: (file: AudioFile, job: Job): Promise<string | undefined> =>
    digestOf(recordingOfFile(file), job),

  async checksum(blob: Blob, job: Job): Promise<string> {
    const hash = await createXXHash3();
    for await (const piece of piecesOf(blob, PIECE_BYTES)) {
      job.signal?.throwIfAborted();
      hash.update(piece);
      release(piece);
    }
    return hash.digest('hex');
  },

  /** Makes a file of a demo, which from then on is treated like any other. */
  async encode({ channels, sampleRate }: DemoSound): Promise<Blob> {
    const recording = recordingOf(channels, sampleRate);
    return (await writeFile(recording, { container: 'wav', sampleFormat: 's24' })).blob;
  },
};

export type FileTasks = typeof tasks;
serve(tasks);
