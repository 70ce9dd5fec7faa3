import { splicedMap } from '../../audio/time-map';
import { lengthOf } from '../../core/span';
import { defineProcess } from '../../flow/process';

export const trim = defineProcess({
  name: 'trim',
  title: 'Trim',
  group: 'Time',
  help: 'keep only a span of time, sample for sample',
  scope: 'span',
  parameters: {},
  step: ({ span, shape }) => ({
    shape: { ...shape, frameCount: lengthOf(span) },
    timeMap: splicedMap([span]),
  }),
});
