// Click repair with nothing to review, for chains, selections and Restore.
import * as v from 'valibot';
import { defineProcess } from '../../flow/process';
import { sentenceOf } from '../../core/words';
import { countInWords, countKinds, type Defect } from '../../restore/defect';
import { checkRate } from '../../restore/excerpt';
import { sensitivityToThreshold, USUAL_SENSITIVITY } from '../../restore/methods';
import { defectSchema, MOST_EVENTS, repairKind, repairOperation } from '../../restore/operation';

const eventsSchema: v.GenericSchema<unknown, readonly Defect[]> = v.pipe(
  v.array(defectSchema),
  v.maxLength(MOST_EVENTS),
);

export const declick = defineProcess({
  name: 'declick',
  aliases: ['repair'],
  title: 'De-click',
  group: 'Clean',
  help: 'repair clicks, pops and short dropouts, without reviewing them one by one',
  scope: 'sound',
  parameters: {
    sensitivity: {
      type: 'number',
      label: 'Sensitivity',
      help: 'more finds more',
      unit: '%',
      least: 0,
      most: 100,
      step: 1,
      default: USUAL_SENSITIVITY,
    },
  },
  findings: {
    schema: eventsSchema,
    holdPositions: true,
    async decide(input, question, job) {
      const { findInSelection } = await import('./find');
      return findInSelection(
        input,
        question,
        sensitivityToThreshold(question.settings.sensitivity),
        job,
      );
    },
  },
  check: ({ shape }) => checkRate(shape),
  step({ findings, shape }) {
    const operation = repairOperation(findings);
    repairKind.check(operation, shape);
    return repairKind.step(operation, shape);
  },
  report: ({ findings }) => [
    findings.length > 0
      ? sentenceOf(`found ${countInWords(countKinds(findings))}`)
      : 'No clicks were found.',
  ],
});
