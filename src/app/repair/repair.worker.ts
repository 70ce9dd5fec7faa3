import type { Job } from '../../core/job';
import { detectDefects, type Detection } from '../../restore/detect';
import { TRAITS, type Method } from '../../restore/methods';
import { recordingFrom, type WithSound } from '../workers/portable';
import { serve } from '../workers/serve';

const tasks = {
  /** Finds all that any threshold could ask for, so that moving the threshold takes no time. */
  detect: ({ sound, method }: WithSound<{ method: Method }>, job: Job): Promise<Detection> =>
    detectDefects(recordingFrom(sound), { method, leastStrength: TRAITS[method].least }, job),
};

export type RepairTasks = typeof tasks;
serve(tasks);
