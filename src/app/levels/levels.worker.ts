// Reads a whole sound for its levels.
import type { Marker } from '../../audio/audio-file';
import type { Job } from '../../core/job';
import type { Span } from '../../core/span';
import type { Levels } from '../../levels/levels';
import { measureLevels, type MeasureOptions } from '../../levels/measure';
import { oversIn, type Overs } from '../../levels/overs';
import { findTracks } from '../../markers/find-tracks';
import type { TrackRules } from '../../markers/track-rules';
import { recordingFrom, type WithSound } from '../workers/portable';
import { serve } from '../workers/serve';

const tasks = {
  measure: ({ sound, ...options }: WithSound<MeasureOptions>, job: Job): Promise<Levels> =>
    measureLevels(recordingFrom(sound), options, job),

  overs: ({ sound, spans }: WithSound<{ spans: readonly Span[] }>, job: Job): Promise<Overs> =>
    oversIn(recordingFrom(sound), spans, job),

  findTracks: ({ sound, ...rules }: WithSound<TrackRules>, job: Job): Promise<Marker[]> =>
    findTracks(recordingFrom(sound), rules, job),
};

export type LevelTasks = typeof tasks;
serve(tasks);
