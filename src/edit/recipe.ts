// A step holds functions, so it cannot be posted. Another thread makes its own from the recipe.
import type { RecordingShape } from '../audio/recording';
import type { Job } from '../core/job';
import { RecentMap, remembered } from '../core/memo';
import { renderBlock, type BlockInput } from '../flow/excerpts';
import type { Step } from '../flow/step';
import { operationStep, type Operation } from './operation';
import type { FilterSource } from './region-step';

interface Recipe {
  readonly id: string;
  readonly shape: RecordingShape;
  /** The operation's JSON. A blob is posted without being copied. */
  readonly json: string | Blob;
}

export interface BlockOrder {
  readonly recipe: Recipe;
  readonly input: BlockInput;
}

const LONGEST_POSTED_TEXT = 1 << 15;
const STEPS_A_THREAD = 32;

/** Tells this thread's recipes from those of others that share a pool. */
const ID_PREFIX = Math.random().toString(36).slice(2);
let recipeCount = 0;

const operations = new WeakMap<Step, Operation>();
const recipes = new WeakMap<Step, Recipe>();

export function withRecipe(step: Step, operation: Operation): Step {
  operations.set(step, operation);
  return step;
}

export function operationOf(step: Step): Operation | undefined {
  return operations.get(step);
}

export function orderFor(step: Step, input: BlockInput): BlockOrder {
  const recipe = remembered(recipes, step, () => {
    const text = JSON.stringify(operationOf(step));
    const json = text.length > LONGEST_POSTED_TEXT ? new Blob([text]) : text;
    return { id: `${ID_PREFIX}${recipeCount++}`, shape: input.shape, json };
  });
  return { recipe, input };
}

/** What carries out orders on a thread. */
export function blockRenderer(
  filter?: FilterSource,
): (order: BlockOrder, job: Job) => Promise<Float32Array[]> {
  const steps = new RecentMap<string, Promise<Step>>(STEPS_A_THREAD);
  return async ({ recipe: { id, shape, json }, input }, job) => {
    const step = remembered(steps, id, async () =>
      operationStep(JSON.parse(typeof json === 'string' ? json : await json.text()), shape, filter),
    );
    return renderBlock(await step, input, job);
  };
}
