import type { Job } from '../../core/job';
import type { Span } from '../../core/span';
import type { Defect } from '../../restore/defect';
import { detectDefects, type Detection } from '../../restore/detect';
import { defectWithin, templateOf } from '../../restore/matching/by-template';
import type { DefectTemplate } from '../../restore/matching/template';
import { TRAITS, type Method } from '../../restore/methods';
import { recordingFrom, type WithSound } from '../workers/portable';
import { serve } from '../workers/serve';

const tasks = {
  /** Finds all that any threshold could ask for, so that moving the threshold takes no time. */
  detect(
    {
      sound,
      method,
      templates,
    }: WithSound<{ method: Method; templates: readonly DefectTemplate[] }>,
    job: Job,
  ): Promise<Detection> {
    const search = { method, leastStrength: TRAITS[method].least, mouthClicks: true, templates };
    return detectDefects(recordingFrom(sound), search, job);
  },

  defectWithin: ({
    sound,
    span,
    channels,
  }: WithSound<{ span: Span; channels: readonly number[] }>): Promise<Defect> =>
    defectWithin(recordingFrom(sound), span, channels),

  template: ({
    sound,
    defect,
    name,
  }: WithSound<{ defect: Defect; name: string }>): Promise<DefectTemplate> =>
    templateOf(recordingFrom(sound), defect, name),
};

export type RepairTasks = typeof tasks;
serve(tasks);
