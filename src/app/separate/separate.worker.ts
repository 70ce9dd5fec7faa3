// Separates a recording, and makes files of the result.
import type { AudioFile } from '../../audio/audio-file';
import { openAudio } from '../../audio/open';
import { stepOf, type Job } from '../../core/job';
import { layoutStating } from '../../spatial/file-convention';
import type { SeparateOptions } from '../../spatial/separation/options';
import type { Plan } from '../../spatial/separation/plan';
import { remixOf } from '../../spatial/separation/render';
import { separate, type Separation } from '../../spatial/separation/separate';
import { channelOf, narrowBand, stemsOf, type StemOptions } from '../../spatial/separation/stems';
import { fileOf, recordingFrom, type WithSound } from '../workers/portable';
import { serve } from '../workers/serve';
import { writeFile, type WrittenFile } from '../workers/write-file';

/** About how much of the time goes to finding the sources, rather than rendering them. */
const FINDING_SHARE = 0.7;

const tasks = {
  /** The stems are rendered once, as the channels of one file, so that they play without delay. */
  async separate(
    {
      sound,
      options,
      isNarrow,
      postFilter,
    }: WithSound<{ options: SeparateOptions; isNarrow: boolean } & StemOptions>,
    job: Job,
  ): Promise<{ separation: Separation; stems: AudioFile }> {
    const recording = recordingFrom(sound);
    const separation = await separate(recording, options, stepOf(job, 0, FINDING_SHARE));
    const wide = stemsOf(recording, separation, { postFilter });
    const { blob } = await writeFile(isNarrow ? narrowBand(wide) : wide, {
      container: 'wav',
      job: stepOf(job, FINDING_SHARE, 1),
    });
    return { separation, stems: await openAudio(blob) };
  },

  stem(
    {
      sound,
      source,
      sampleFormat,
    }: WithSound<{ source: number } & Pick<AudioFile, 'sampleFormat'>>,
    job: Job,
  ): Promise<WrittenFile> {
    return writeFile(channelOf(recordingFrom(sound), source), {
      container: 'wav',
      sampleFormat,
      job,
    });
  },

  scene(
    { sound, plan, gains }: WithSound<{ plan: Plan; gains: number[] }>,
    job: Job,
  ): Promise<WrittenFile> {
    const layout = plan.convention === 'none' ? undefined : layoutStating(plan.convention);
    const remix = remixOf(recordingFrom(sound), plan, gains);
    return writeFile(remix, { container: 'wav', source: fileOf(sound), layout, job });
  },
};

export type SeparateTasks = typeof tasks;
serve(tasks);
