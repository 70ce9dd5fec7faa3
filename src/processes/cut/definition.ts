import { wholeSpan } from '../../audio/recording';
import { splicedMap } from '../../audio/time-map';
import { InputError } from '../../core/errors';
import { lengthOf, spansBetween } from '../../core/span';
import { defineProcess } from '../../flow/process';
import { joining } from './join';

export const cut = defineProcess({
  name: 'cut',
  title: 'Cut',
  group: 'Time',
  help: 'remove a span of time and close the gap, with no tick',
  scope: 'span',
  parameters: {},

  check({ span, shape }) {
    if (lengthOf(span) === shape.frameCount)
      throw new InputError('That would cut the whole recording. Choose a shorter span.');
  },

  step({ span, shape }) {
    const kept = spansBetween([span], wholeSpan(shape));
    return {
      shape: { ...shape, frameCount: shape.frameCount - lengthOf(span) },
      timeMap: splicedMap(kept),
      rendering: kept.length === 2 ? joining(kept[0], kept[1], shape) : undefined,
    };
  },
});
