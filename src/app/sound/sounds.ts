import type { AudioFile } from '../../audio/audio-file';
import { recordingOfFile } from '../../audio/origin';
import { differenceOf, shapeOf, wholeSpan, type Recording } from '../../audio/recording';
import { remembered } from '../../core/memo';
import { mergedSpans, overlaps, type Span } from '../../core/span';
import { isRegionOperation } from '../../edit/operation';
import { operationOf, orderFor } from '../../edit/recipe';
import { onPool } from '../../edit/replay';
import { Stages } from '../../edit/stages';
import { Flow, type Render } from '../../flow/flow';
import { lineageOf, sourceStage, type Stage } from '../../flow/stage';
import type { Services } from '../services';
import { uniqueId } from '../unique-id';
import { taskPool } from '../workers/link';
import { lend, type PortableSound } from '../workers/portable-sound';
import { pageCache } from './page-cache';

/** An edit of up to so many blocks has a thread to itself, so that it never waits behind a long one. */
const MOST_BLOCKS_OF_A_STROKE = 16;

export function fileSound(file: AudioFile): PortableSound {
  return { fileId: uniqueId(), file };
}

/** A sound as a recording that a worker reads, so that decoding stays off the page's thread. */
export function remoteRecording(
  { workers }: Services,
  soundOf: (span?: Span) => PortableSound,
): Recording {
  const { edits, file } = soundOf({ startSample: 0, endSample: 0 });
  return {
    ...shapeOf(edits?.shape ?? file),
    read(channel, start, length) {
      const sound = soundOf({ startSample: start, endSample: start + length });
      return workers.samples.run('read', { sound, channel, start, length });
    },
  };
}

function renderWith({ activity, engine, workers }: Services, onThePool: Render): Render {
  return async (step, input, job) => {
    const operation = operationOf(step);
    if (!operation || !isRegionOperation(operation)) return onThePool(step, input, job);
    const wanted = engine.name.peek();
    const isLong = (step.rendering?.blocks.length ?? 0) > MOST_BLOCKS_OF_A_STROKE;
    if (isLong && wanted === 'cpu') return onThePool(step, input, job);
    const done = await workers.edits.run(
      'render',
      { order: orderFor(step, input), engine: wanted },
      job,
    );
    if (done.engine !== wanted)
      activity.notify('info', 'WebGPU failed, so the CPU engine made this edit.');
    return done.rows;
  };
}

/** Every stage of one opened file, for the page and its workers to read. */
export class Sounds {
  readonly stages: Stages;
  readonly flow: Flow;
  readonly source: PortableSound;
  private readonly recordings = new WeakMap<Stage, Recording>();
  private readonly differences = new WeakMap<Stage, WeakMap<Stage, Recording>>();

  constructor(file: AudioFile, services: Services) {
    const { render, capacity } = onPool(taskPool);
    const options = { render: renderWith(services, render), capacity, cache: pageCache };
    this.flow = new Flow(recordingOfFile(file), options);
    this.stages = new Stages(sourceStage(file));
    this.source = fileSound(file);
  }

  recording(stage: Stage): Recording {
    return remembered(this.recordings, stage, () => this.flow.recordingAt(stage));
  }

  /** Give a span where only that will be read, to post less. */
  portable(stage: Stage, span?: Span): PortableSound {
    if (!stage.made) return this.source;
    const lineage = lineageOf(stage);
    const part = span && {
      changed: lineage.changed.filter((one) => overlaps(one, span)),
      markers: [],
    };
    return lend(this.source, this.recording(stage), { ...lineage, ...part });
  }

  /** What lies in `original` and not in `edited`. Both have the same cuts. */
  removed(original: Stage, edited: Stage, span: Span = wholeSpan(edited.shape)): PortableSound {
    const known = remembered(this.differences, edited, () => new WeakMap<Stage, Recording>());
    const recording = remembered(known, original, () =>
      differenceOf(this.recording(original), this.recording(edited)),
    );
    const changed = [original, edited].flatMap((stage) => lineageOf(stage).changed);
    const lineage = { ...lineageOf(edited), timeMap: [], markers: [] };
    return lend(this.source, recording, {
      ...lineage,
      changed: mergedSpans(changed.filter((one) => overlaps(one, span))),
    });
  }
}
