// Opens audio files. Decoding a long compressed one takes a while, so it has a thread to itself.
import type { AudioFile } from '../../audio/audio-file';
import { openAudio } from '../../audio/open';
import { recordingOf } from '../../audio/recording';
import type { Job } from '../../core/job';
import type { DemoSound } from '../demos/demo';
import { serve } from './serve';
import { writeFile } from './write-file';

const tasks = {
  open: (blob: Blob, job: Job): Promise<AudioFile> => openAudio(blob, { job }),

  /** Makes a file of a demo, which from then on is treated like any other. */
  async encode({ channels, sampleRate }: DemoSound): Promise<Blob> {
    const recording = recordingOf(channels, sampleRate);
    return (await writeFile(recording, { container: 'wav', sampleFormat: 's24' })).blob;
  },
};

export type FileTasks = typeof tasks;
serve(tasks);
