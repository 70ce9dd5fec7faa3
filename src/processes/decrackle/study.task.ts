import type { PureTask } from '../../core/job';
import { dot } from '../../dsp/statistics';
import { crackleOf, Pursuit, type Search } from './pursuit';
import { lessonOf, type Lesson } from './shapes';

export interface Study {
  readonly ticks: readonly { readonly startSample: number; readonly evidence: number }[];
  readonly musicCount: number;
  readonly crackleEnergy: number;
  readonly lesson: Lesson;
}

/** Searches one excerpt of one channel. */
export const task: PureTask<{ samples: Float32Array; search: Search; rounds: number }, Study> = {
  name: 'processes/decrackle/study',
  run({ samples, search, rounds }) {
    const pursuit = new Pursuit(samples, search).run(rounds);
    const crackle = crackleOf(pursuit.ticks, search.shapes, samples.length);
    return {
      ticks: pursuit.ticks.map(({ startSample, evidence }) => ({ startSample, evidence })),
      musicCount: pursuit.musicCount,
      crackleEnergy: dot(crackle, crackle),
      lesson: lessonOf(pursuit, search.shapes),
    };
  },
};
