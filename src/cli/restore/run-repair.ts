import { stepOf } from '../../core/job';
import { replay } from '../../edit/replay';
import { countInWords, countKinds, isMouth } from '../../restore/defect';
import { detectDefects } from '../../restore/detect';
import { repairOperation } from '../../restore/operation';
import { reportedDamage } from '../../restore/report';
import { unrepairableInWords } from '../../restore/unrepairable';
import { runBatch } from '../batch';
import { writeOutput } from '../files';
import type { RepairCommandOptions } from './options';
import { mouthHint, searchOption } from './search';

export async function runRepair(
  inputs: readonly string[],
  options: RepairCommandOptions,
): Promise<void> {
  const search = await searchOption(options);
  return runBatch(inputs, options, {
    doing: 'Repairing',
    async run({ file, recording }, output, job) {
      const { events, unrepairable } = await detectDefects(recording, search, stepOf(job, 0, 0.5));
      const sure = events.filter(search.isSure);
      const repaired = replay(recording, sure.length > 0 ? [repairOperation(sure)] : [], job);
      await writeOutput(output, repaired, { source: file, job: stepOf(job, 0.5, 1) });
      return {
        status: 'repaired',
        ...countKinds(sure),
        doubtful: events.length - sure.length,
        mouthClicksLeft: events.filter((event) => isMouth(event) && !search.isSure(event)).length,
        unrepairable: unrepairable.map(reportedDamage),
      };
    },
    inWords: ({ doubtful, mouthClicksLeft, unrepairable, ...counts }) =>
      `repaired ${countInWords(counts)}` +
      (doubtful > 0 ? `, and left ${doubtful} doubtful${mouthHint(mouthClicksLeft)}` : '') +
      (unrepairable.length > 0
        ? `; cannot repair ${unrepairableInWords(unrepairable, 'command')}`
        : ''),
  });
}
