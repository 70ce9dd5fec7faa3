import type { Patch } from '../../audio/recording';
import type { Job } from '../../core/job';
import type { Defect } from '../../restore/defect';
import { detectDefects, type Detection } from '../../restore/detect';
import { TRAITS, type Method } from '../../restore/methods';
import { repairPatches } from '../../restore/repair';
import { recordingFrom, type WithSound } from '../workers/portable';
import { serve } from '../workers/serve';

const tasks = {
  /** Finds all that any threshold could ask for, so that moving the threshold takes no time. */
  detect: ({ sound, method }: WithSound<{ method: Method }>, job: Job): Promise<Detection> =>
    detectDefects(recordingFrom(sound), { method, leastStrength: TRAITS[method].least }, job),

  async preview({ sound, event }: WithSound<{ event: Defect }>, job: Job): Promise<Patch> {
    const { value } = await repairPatches(recordingFrom(sound), [event], job).next();
    return value;
  },
};

export type RepairTasks = typeof tasks;
serve(tasks);
