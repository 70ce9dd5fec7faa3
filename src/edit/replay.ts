// Operations on a recording, for the library and the commands. Nothing is rendered until it is read.
import { originOf, withOrigin } from '../audio/origin';
import type { AudioFile } from '../audio/audio-file';
import type { Recording } from '../audio/recording';
import type { Job, TaskPool } from '../core/job';
import { capacityOf } from '../core/parallel';
import { BlockCache, USUAL_CACHE_BYTES } from '../flow/block-cache';
import { Flow, type FlowOptions } from '../flow/flow';
import type { Question } from '../flow/process';
import type { SpillFile } from '../flow/spill';
import { lineageOf, sourceStage, type Stage } from '../flow/stage';
import type { Operation, ProcessOperation } from './operation';
import { decided } from './process-operation';
import { orderFor } from './recipe';
import { task as renderTask } from './render.task';
import { Stages } from './stages';

/** How a flow renders on a pool's threads. */
export function onPool(pool: TaskPool): Required<Omit<FlowOptions, 'cache'>> {
  return {
    render: (step, input, job) => pool.run(renderTask, orderFor(step, input), job),
    capacity: capacityOf(pool),
  };
}

export interface EditingOptions extends Pick<Job, 'pool'> {
  /** Worth giving where the result is read more than once. */
  readonly spill?: SpillFile;
}

const editings = new WeakMap<Recording, Editing>();

/** A recording after some operations. It never changes. */
export class Editing {
  readonly recording: Recording;

  private constructor(
    private readonly shared: { flow: Flow; stages: Stages; file?: AudioFile },
    readonly stage: Stage,
  ) {
    const { flow, file } = shared;
    this.recording = flow.recordingAt(stage);
    if (file) withOrigin(this.recording, { source: file, lineage: lineageOf(stage) });
    editings.set(this.recording, this);
  }

  /** A recording that was itself edited goes on in the same flow, so its samples are still traced to the file. */
  static of(source: Recording, { pool, spill }: EditingOptions = {}): Editing {
    const known = editings.get(source);
    if (known) return known;
    const origin = originOf(source);
    const file = origin?.lineage ? undefined : origin?.source;
    const cache = new BlockCache(USUAL_CACHE_BYTES, spill);
    const flow = new Flow(source, { cache, ...(pool && pool.size > 1 && onPool(pool)) });
    const stages = new Stages(sourceStage(file ?? source));
    return new Editing({ flow, stages, file }, stages.source);
  }

  /** Throws an `InputError` if one does not fit. */
  after(operations: readonly Operation[]): Editing {
    return new Editing(this.shared, this.shared.stages.afterAll(operations, this.stage));
  }

  /** Makes a process's findings for this sound. */
  decide(draft: ProcessOperation, files: Question['files'], job: Job): Promise<ProcessOperation> {
    const { layout, markers } = this.stage;
    return decided(this.recording, draft, { layout, markers, files }, job);
  }

  /** Renders what has changed, for as far as the cache holds it. */
  prepare(job: Job): Promise<void> {
    return this.shared.flow.prepare(this.stage, lineageOf(this.stage).changed, job);
  }
}

/** The source with the operations done in order. */
export function replay(
  source: Recording,
  operations: readonly Operation[],
  options: EditingOptions = {},
): Recording {
  return Editing.of(source, options).after(operations).recording;
}
