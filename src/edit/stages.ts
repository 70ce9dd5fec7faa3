import type { RecordingShape } from '../audio/recording';
import { remembered } from '../core/memo';
import { stageAfter, type Stage } from '../flow/stage';
import type { Step } from '../flow/step';
import { checkOperation, operationStep, type Operation } from './operation';
import { withRecipe } from './recipe';

/**
 * The stages that operations make of one source. The same operation on the same shape is always the
 * same step, which is how the cache knows its blocks again.
 */
export class Stages {
  private readonly steps = new WeakMap<Operation, Map<string, Step>>();
  private readonly successors = new WeakMap<Stage, WeakMap<Step, Stage>>();

  constructor(readonly source: Stage) {}

  /** Throws an `InputError` if the operation does not fit. */
  after(input: Stage, operation: Operation): Stage {
    const step = this.stepOf(operation, input.shape);
    const known = remembered(this.successors, input, () => new WeakMap<Step, Stage>());
    return remembered(known, step, () => stageAfter(input, step));
  }

  afterAll(operations: readonly Operation[], input: Stage = this.source): Stage {
    return operations.reduce((stage, operation) => this.after(stage, operation), input);
  }

  private stepOf(operation: Operation, shape: RecordingShape): Step {
    const byShape = remembered(this.steps, operation, () => new Map<string, Step>());
    return remembered(
      byShape,
      `${shape.sampleRate} ${shape.channelCount} ${shape.frameCount}`,
      () => {
        checkOperation(operation, shape);
        return withRecipe(operationStep(operation, shape), operation);
      },
    );
  }
}
