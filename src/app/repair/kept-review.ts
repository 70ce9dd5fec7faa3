// A review as the autosave and the project hold it. The events are not in it: they are found again.
import * as v from 'valibot';
import { templateSchema, type DefectTemplate } from '../../restore/matching/template';
import { METHODS, TRAITS, type Method } from '../../restore/methods';
import type { Decision } from './decisions';

const index = v.pipe(v.number(), v.safeInteger(), v.minValue(0));

const schema = v.pipe(
  v.object({
    method: v.picklist(METHODS),
    threshold: v.number(),
    mouthClicks: v.boolean(),
    templates: v.array(templateSchema),
    decisions: v.array(v.tuple([index, index, v.boolean()])),
  }),
  v.check(
    ({ method, threshold }) =>
      threshold >= TRAITS[method].least && threshold <= TRAITS[method].most,
  ),
);

export interface KeptReview {
  readonly method: Method;
  readonly threshold: number;
  readonly mouthClicks: boolean;
  readonly templates: readonly DefectTemplate[];
  readonly decisions: readonly Decision[];
}

export const NEW_REVIEW: KeptReview = {
  method: 'burin',
  threshold: TRAITS.burin.usual,
  mouthClicks: false,
  templates: [],
  decisions: [],
};

export function keptReviewOf(json: unknown): KeptReview | undefined {
  const { success, output } = v.safeParse(schema, json);
  return success ? output : undefined;
}
