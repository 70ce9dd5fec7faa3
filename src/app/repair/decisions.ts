// What a person has said of events. A decision is pinned to a sample of the source, and holds for
// the event that covers it, so that it outlives a cut and a search that draws the edges anew.
import { inverted, mappedSample, type TimeMap } from '../../audio/time-map';
import { remembered } from '../../core/memo';
import { firstEndingAfter, type Span } from '../../core/span';
import { lineageOf, type Stage } from '../../flow/stage';
import { burstOf, type Defect } from '../../restore/defect';

export type Decision = [channel: number, sourceSample: number, isAccepted: boolean];

interface Pin extends Span {
  readonly decision: Decision;
}

const waysBack = new WeakMap<Stage, TimeMap>();

function placeInSource(event: Defect, stage: Stage): Span {
  const wayBack = remembered(waysBack, stage, () => inverted(lineageOf(stage).timeMap));
  const { startSample, endSample } = burstOf(event);
  return {
    startSample: Math.floor(mappedSample(wayBack, startSample)),
    endSample: Math.floor(mappedSample(wayBack, endSample - 1)) + 1,
  };
}

export class Decisions {
  private readonly pins = new Map<number, Pin[]>();

  /** `stage` is the sound that events will be placed in. */
  constructor(
    private readonly all: readonly Decision[],
    private readonly stage: Stage,
  ) {
    for (const decision of all.toSorted((a, b) => a[1] - b[1])) {
      const [channel, startSample] = decision;
      const pin = { startSample, endSample: startSample + 1, decision };
      remembered(this.pins, channel, () => []).push(pin);
    }
  }

  isAccepted(event: Defect): boolean | undefined {
    return this.on(event).at(0)?.[2];
  }

  /** All the decisions, with these in place of any earlier on the same events. */
  with(events: readonly Defect[], isAccepted: boolean): Decision[] {
    const replaced = new Set(events.flatMap((event) => this.on(event)));
    const added = events.map((event): Decision => {
      const { startSample, endSample } = placeInSource(event, this.stage);
      return [event.channel, Math.floor((startSample + endSample - 1) / 2), isAccepted];
    });
    return [...this.all.filter((decision) => !replaced.has(decision)), ...added];
  }

  private on(event: Defect): Decision[] {
    const pins = this.pins.get(event.channel);
    if (!pins) return [];
    const { startSample, endSample } = placeInSource(event, this.stage);
    return pins
      .slice(firstEndingAfter(pins, startSample), firstEndingAfter(pins, endSample))
      .map(({ decision }) => decision);
  }
}
